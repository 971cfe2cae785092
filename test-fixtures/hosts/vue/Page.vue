<template>
  <button @click="save">Save</button>
  <a v-for="item in items" @click.prevent="remove(item.id)">Remove</a>
</template>

<script>
export default {
  watch: {
    query: (text) => fetch(`/search/${text}`), // unguarded
    page: { handler() {} }, // safe
  },
  async mounted() { // unguarded
    await this.load();
  },
  methods: {
    load: () => fetch('/items'),
    async save() { // guarded
      try {
        await this.load();
      } catch (error) {
        alert(error);
      }
    },
    remove: (id) => fetch(`/items/${id}`), // unguarded
  },
};
</script>
