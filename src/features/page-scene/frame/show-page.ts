import { transfer } from '../../../connection/transfer.js';
import type { PageContext } from '../../page-half.js';
import type { Batch, PageSceneProtocol, PageStart } from '../protocol.js';
import { capture } from './capture.js';
import { Copy } from './copy.js';
import { Frame } from './frame.js';
import { Input } from './input.js';
import { Loading } from './loading.js';
import { Measurer } from './measurer.js';
import { carryOut } from './requests.js';
import { SheetReader } from './sheets.js';
import type { PageSource } from './source.js';
import { reportViolations } from './violations.js';

/**
 * A canvas can be handed over only before it has a context, so this many are handed over for scripts
 * to create. The worker copies each frame of any that come after them.
 */
const SPARE_CANVASES = 16;

export type ShownPage = Omit<PageSceneProtocol['toPage'], 'follow' | 'reload'> & {
  remeasure(): void;
  substitute: Copy['substitute'];
};

/** Shows a page in a frame, and keeps it in step with the worker's document. */
export function showPage(
  source: PageSource,
  element: HTMLIFrameElement,
  { channel, signal, report, fail }: PageContext<PageSceneProtocol>,
): ShownPage {
  const frame = new Frame(element, source.baseUrl, source.isQuirky);
  const copy = new Copy(frame);
  const sheets = new SheetReader();
  let hasStarted = false;
  let sendingSheets = Promise.resolve();

  const sendSheets = (): void => {
    sendingSheets = sendingSheets.then(async () => {
      if (hasStarted && frame.view)
        channel.postIfChanged('sheets', [await sheets.read(frame.view)]);
    });
  };
  const loading = new Loading(frame, sendSheets, signal);
  const measurer = new Measurer(
    frame,
    copy,
    (layout) => channel.post('measured', [layout]),
    signal,
  );
  const input = new Input(channel, { frame, copy, measurer }, signal);
  reportViolations(frame, report, signal);
  const surfaces = copy.open(source.root);

  async function start(): Promise<PageStart> {
    const spares = Array.from({ length: SPARE_CANVASES }, (_, at) =>
      copy.reserve(source.nextId + at),
    );
    await loading.sheets();
    const rules = await sheets.read(await frame.opened());
    const view = await frame.opened();
    hasStarted = true;
    const page: PageStart = {
      ...source,
      nextId: source.nextId + SPARE_CANVASES,
      hasTouch: 'ontouchstart' in view,
      surfaces,
      spares,
      sheets: rules,
      layout: measurer.start(),
    };
    return transfer(
      page,
      [...surfaces, ...spares].map(([, buffer]) => buffer),
    );
  }

  function apply(batch: Batch): void {
    const began = performance.now();
    const { number, watched, children, attributes, requests } = batch;
    for (const surface of copy.apply(batch)) channel.post('surface', surface, [surface[1]]);
    for (const request of requests) void carryOut(request, frame, copy);
    const hasChanges = children.length + attributes.length > 0;
    measurer.noteBatch(number, watched, hasChanges, performance.now() - began);
    if (batch.isUrgent) measurer.sweep();
  }

  return {
    start,
    apply(batch) {
      try {
        apply(batch);
      } catch (error) {
        // The two documents differ from here on.
        fail(error);
      }
    },
    async settle() {
      await loading.all();
      await sendingSheets;
    },
    listen: (type, mayCancel) => input.listen(type, mayCancel),
    async capture(pictures, encoding) {
      const byId = new Map(pictures);
      const view = await frame.opened();
      return capture(view, (canvas) => byId.get(copy.idOf(canvas)!), encoding);
    },
    remeasure: measurer.sweep,
    substitute: (id, replacement) => copy.substitute(id, replacement),
  };
}
