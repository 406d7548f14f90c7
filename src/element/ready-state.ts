export const READY_STATES = ['idle', 'loading', 'running', 'error'];

export type ReadyState = 'idle' | 'loading' | 'running' | 'error';
