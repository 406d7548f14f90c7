import { watchFailures } from './failures.js';
import type { Attributes } from './settings.js';

const { Notice } = wp.components;
const { useEffect, useRef, useState } = wp.element;
const ServerSideRender = wp.serverSideRender;

/** The editor may show a post in a frame, which has custom elements of its own. */
function loadLibrary(document: Document): void {
  const id = 'worker-canvas-js';
  if (document.getElementById(id)) return;
  const script = document.createElement('script');
  document.head.append(
    Object.assign(script, { id, type: 'module', src: workerCanvasSite.libraryUrl }),
  );
}

/** The scene, running, from the same PHP that a visitor's page comes from. */
export function Preview(props: { attributes: Attributes; isSelected: boolean }): wp.JSX.Element {
  // The editor applies the alignment and the classes itself, around this.
  const { scene, width, height, alt, poster, props: values } = props.attributes;
  const container = useRef<HTMLElement>(null);
  const [failure, setFailure] = useState('');

  useEffect(() => {
    const watching = new AbortController();
    loadLibrary(container.current!.ownerDocument);
    setFailure('');
    watchFailures(container.current!, setFailure, watching.signal);
    return () => watching.abort();
  }, [scene, values]);

  // The first click selects the block, and later ones reach the scene.
  return (
    <div ref={container} style={{ pointerEvents: props.isSelected ? 'auto' : 'none' }}>
      <ServerSideRender
        block="worker-canvas/scene"
        attributes={{ scene, width, height, alt, poster, props: values }}
        httpMethod="POST"
      />
      {failure && (
        <Notice status="error" isDismissible={false}>
          {failure}
        </Notice>
      )}
    </div>
  );
}
