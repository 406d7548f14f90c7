'use client';
import { useEffect, useRef, useState } from 'react';
import 'worker-canvas-element';
import 'worker-canvas-element/jsx';
import type { WorkerCanvasElement } from 'worker-canvas-element';

export function Stripes() {
  const ref = useRef<WorkerCanvasElement>(null);
  const [colors, setColors] = useState(['red']);
  const [picked, setPicked] = useState('');
  const [clicks, setClicks] = useState(0);

  useEffect(() => {
    const element = ref.current!;
    const listening = new AbortController();
    const options = { signal: listening.signal };
    element.addEventListener('pick', (event) => setPicked(event.detail), options);
    element.addEventListener('clicks-change', (event) => setClicks(event.detail), options);
    return () => listening.abort();
  }, []);

  return (
    <>
      <worker-canvas ref={ref} src="/stripes.js" alt="Stripes" props={JSON.stringify({ colors })}>
        <worker-entity type="mark" x={colors.length * 100} />
      </worker-canvas>
      <button onClick={() => setColors([...colors, 'blue'])}>Add blue</button>
      <output>{`${clicks} ${picked}`}</output>
    </>
  );
}
