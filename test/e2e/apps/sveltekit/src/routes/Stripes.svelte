<script lang="ts">
  import 'worker-canvas-element';
  import 'worker-canvas-element/jsx';

  const colors = $state(['red']);
  let picked = $state('');
  let clicks = $state(0);
</script>

<worker-canvas
  src="/stripes.js"
  alt="Stripes"
  props={JSON.stringify({ colors })}
  onpick={(event) => (picked = event.detail)}
  onclicks-change={(event) => (clicks = event.detail)}
>
  <worker-entity type="mark" x={colors.length * 100}></worker-entity>
</worker-canvas>
<button onclick={() => colors.push('blue')}>Add blue</button>
<output>{clicks} {picked}</output>
