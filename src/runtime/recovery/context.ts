import type { SceneChannel } from '../../connection/channel.js';
import type { RunProtocol } from '../../run-protocol.js';
import type { WorkerCanvasError } from '../../shared/errors.js';
import type { Parcel } from '../classic/parcel.js';

/** How an import that gave no set-up function ended. */
export type Outcome = { failure: WorkerCanvasError } | { module: object };

export interface RecoveryContext extends Omit<Parcel, 'text'> {
  channel: SceneChannel<RunProtocol>;
}

/** Never settles if another worker has taken the scene over. */
export type Recover = (outcome: Outcome, context: RecoveryContext) => Promise<void>;
