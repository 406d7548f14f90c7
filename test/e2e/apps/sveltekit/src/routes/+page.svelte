<script lang="ts">
  import { onMount } from 'svelte';
  import '../../shared/checks';
  import Stripes from './Stripes.svelte';

  let shown = $state(true);
  onMount(() => {
    addEventListener('unmount', () => (shown = false));
    document.body.classList.add('hydrated');
  });
</script>

{#if shown}<Stripes />{/if}
