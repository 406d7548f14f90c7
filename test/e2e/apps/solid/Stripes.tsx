import { createSignal } from 'solid-js';
import 'worker-canvas-element';
import 'worker-canvas-element/jsx';

export function Stripes() {
  const [colors, setColors] = createSignal(['red']);
  const [picked, setPicked] = createSignal('');
  const [clicks, setClicks] = createSignal(0);

  return (
    <>
      <worker-canvas
        src="/stripes.js"
        alt="Stripes"
        props={{ colors: colors() }}
        on:pick={(event) => setPicked(event.detail)}
        on:clicks-change={(event) => setClicks(event.detail)}
      >
        <worker-entity type="mark" attr:x={colors().length * 100} />
      </worker-canvas>
      <button onClick={() => setColors([...colors(), 'blue'])}>Add blue</button>
      <output>{`${clicks()} ${picked()}`}</output>
    </>
  );
}
