import type { PacedChannel } from './channel.js';

/** As for `RTCPeerConnection`. There are no ICE servers by default, so no third party is asked. */
export interface WebRTCOptions {
  iceServers?: { urls: string | string[]; username?: string; credential?: string }[];
  iceTransportPolicy?: 'all' | 'relay';
}

/** One side of setting up a peer connection. */
export interface Negotiation {
  /** My offer or answer, with my candidates in it. */
  description: Promise<string>;
  /** Resolves once the channel is open. The side that made the offer passes the answer. */
  open(answer?: string): Promise<PacedChannel>;
  cancel(): void;
}

/** Starts with an offer of my own, or by answering the one given. */
export type Negotiate = (offer?: string) => Negotiation;
