import { useState } from 'react';
import 'worker-canvas-element';
import 'worker-canvas-element/jsx';

export function Stripes() {
  const [colors, setColors] = useState(['red']);
  const [picked, setPicked] = useState('');
  const [clicks, setClicks] = useState(0);

  return (
    <>
      <worker-canvas
        src="/stripes.js"
        alt="Stripes"
        props={{ colors }}
        onpick={(event) => setPicked(event.detail)}
        onclicks-change={(event) => setClicks(event.detail)}
      >
        <worker-entity type="mark" x={colors.length * 100} />
      </worker-canvas>
      <button onClick={() => setColors([...colors, 'blue'])}>Add blue</button>
      <output>{`${clicks} ${picked}`}</output>
    </>
  );
}
