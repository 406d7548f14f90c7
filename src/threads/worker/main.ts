// Where every thread starts. It is built as one file, `thread-worker.js`.
import { errorFields } from '../../connection/error-fields.js';
import { packError } from '../../connection/packed-error.js';
import { describe } from '../../shared/errors.js';
import { Connection, portTransport, WorkerCanvasError, type Port } from '../../connection/index.js';
import { CONNECT } from '../../connection/connect.js';
import * as control from '../control.js';
import { Inlet } from '../inlet.js';
import { node } from '../node.js';
import { sendOutput } from '../output.js';
import { load } from './load.js';
import { loop } from './loop.js';
import { Members } from './members.js';
import { Outlet } from './outlet.js';

function serve({ port }: control.Start): void {
  const report = (error: unknown): void =>
    parent.publish(control.ERROR, packError(error, true, errorFields));
  const parent = new Connection(portTransport(port), { report });
  const members = new Members(parent);
  const inlet = new Inlet((name, value, call) => members.run(name, [value], call));
  const outlets = new Map<number, Outlet>();

  parent.expose({
    async [control.ADD](code: control.Code, values = {}) {
      const loaded = await load(code);
      members.set(values);
      members.add(loaded, 'inline' in code && code.inline);
      if (members.names.length > 0) return members.names;
      throw new WorkerCanvasError(
        'load-failed',
        'The module gives the thread no methods. Export functions, or if a bundler drops the exports, use defineThread().',
      );
    },
    [control.SET]: (values: object) => members.set(values),
    [control.RELAY_OUTPUT]: sendOutput,
    [control.WATCH](name: string, on: boolean) {
      members.flowOf(name).watched = on;
    },
    [control.LOOP](name: string, args: unknown[], every: control.Interval) {
      return loop(() => members.run(name, args, this), every, this.signal);
    },
    [control.SETTLE]: () => members.settle(),
    [CONNECT]: (port: Port) => inlet.connect(port, members.names),
    [control.OPEN_OUTLET](id: number, route: control.Route) {
      outlets.set(id, new Outlet(route, members.flowOf(route.from), report));
    },
    [control.OPEN_LANE]: (id: number, lane: number, port: Port) =>
      outlets.get(id)?.openLane(lane, port),
    [control.CLOSE_LANE]: (id: number, lane: number, drain: boolean) =>
      outlets.get(id)?.closeLane(lane, drain),
    async [control.CLOSE_OUTLET](id?: number) {
      const ids = id === undefined ? [...outlets.keys()] : [id];
      await Promise.all(ids.map((each) => outlets.get(each)?.close()));
      for (const each of ids) outlets.delete(each);
    },
  });

  function end(how: string, cause?: unknown): void {
    parent.publish(control.UNFINISHED, members.unfinished);
    parent.close(new WorkerCanvasError('closed', `The thread ${how}`, cause));
  }
  onEnd(
    (error) => {
      const cause = members.explain(error);
      end(`crashed: ${describe(cause)}`, cause);
    },
    (how) => end(`ended itself with ${how}.`),
  );
}

/**
 * An uncaught error ends a thread in a browser as it does in Node: it may have been the only thing
 * that could settle a call. The owner hears why, which no platform would tell it.
 */
function onEnd(crash: (error: unknown) => void, exit: (how: string) => void): void {
  if (node) {
    node.on('uncaughtException', crash);
    node.on('unhandledRejection', crash);
    node.on('exit', (code) => exit(`process.exit(${code})`));
    return;
  }
  addEventListener('error', (event) => {
    event.preventDefault();
    crash(event.error ?? event.message);
  });
  addEventListener('unhandledrejection', (event) => {
    event.preventDefault();
    crash(event.reason);
  });
  self.close = () => exit('close()');
}

if (node) node.getBuiltinModule('node:worker_threads').parentPort?.once('message', serve);
else {
  addEventListener('message', ({ data }) => serve(data), { once: true });
  // The first thread on a page gets its port only once it has shown that it started.
  postMessage(control.GREETING);
}
