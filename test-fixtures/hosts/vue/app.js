import { h, onMounted } from 'vue';

export default {
  setup(props) {
    onMounted(async () => fetch(props.url)); // unguarded
    return () => h('button', { onClick: () => JSON.parse(props.text) }); // unguarded
  },
};
