<script>
  import { onMount } from 'svelte';

  onMount(() => fetch('/seen')); // unguarded
  $effect(() => {}); // safe
  const save = () => fetch('/save'); // unguarded
</script>

<button on:click={save}>Save</button>
<button onclick={() => fetch('/undo')}>Undo</button> <!-- unguarded -->
{#await fetch('/a')}…{:then reply}{reply.status}{/await} <!-- unguarded -->
{#await fetch('/b')}…{:catch error}{error}{/await} <!-- host-caught -->
