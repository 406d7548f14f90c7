export type { PreventRule } from './protocol.js';
export { forwardEvents, type EventForwarder } from './page/forward-events.js';
export type { InputEventMap, RemoteTarget } from './worker/event-types.js';
export { receiveEvents, type EventReceiverPort } from './worker/receive-events.js';
