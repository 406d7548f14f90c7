import { WorkerCanvasError } from '../connection/index.js';
import type { Errand } from './forwarded.js';
import { Link } from './link.js';
import type { Losses } from './losses.js';
import { DIAL, OFFER, type Welcome } from './protocol.js';
import { Relay } from './relay.js';
import type { Route } from './route.js';
import type { Session } from './session.js';
import { ChannelTransport } from './transports/channel.js';
import type { Negotiate, Negotiation } from './transports/negotiation.js';
import { ignore } from './ignore.js';
import { within } from './timing.js';

export interface PeerSettings {
  enlist(route: Route): void;
  losses: Losses;
  /** Missing where WebRTC is not wanted, or not to be had. */
  negotiate?: Negotiate;
}

const NEGOTIATION_TIMEOUT = 10_000;
/** How long to stay on the relay after an attempt at a direct link has failed or ended. */
const RETRY_AFTER = 5_000;

/** Another router in one of my rooms, with the relay to it and perhaps a direct link. */
class Peer {
  /** How many of my rooms it is in. */
  sharedRooms = 0;
  relay?: Relay;

  readonly #user: string;
  readonly #endpoint: string;
  readonly #settings: PeerSettings;
  #welcome!: Welcome;
  #direct?: Link;
  #negotiation?: Negotiation;
  #dialling?: Promise<void>;
  #answering?: Promise<void>;
  #retryAt = 0;

  constructor(user: string, endpoint: string, settings: PeerSettings) {
    this.#user = user;
    this.#endpoint = endpoint;
    this.#settings = settings;
  }

  reachThrough(session: Session): void {
    if (this.relay && !this.relay.reason) return;
    this.#welcome = session.welcome;
    const peer = { user: this.#user, endpoint: this.#endpoint };
    this.relay = new Relay(session, peer, this.#settings.losses, () => this.#upgrade());
    this.relay.expose({
      [DIAL]: () => (this.#leads ? this.#upgrade() : undefined),
      [OFFER]: (offer: string) => this.#answer(offer),
    });
    this.#settings.enlist(this.relay);
  }

  close(): void {
    this.relay?.close();
    this.#direct?.close();
    this.#negotiation?.cancel();
  }

  /** Only one of the two ever makes the offer, so offers cannot cross. */
  get #leads(): boolean {
    return this.#welcome.endpoint < this.#endpoint;
  }

  #upgrade(): Promise<void> | undefined {
    if (this.#dialling) return this.#dialling;
    if (!this.#settings.negotiate || this.#direct || performance.now() < this.#retryAt) return;
    this.#dialling = this.#dial()
      .catch(ignore)
      .then(() => {
        this.#dialling = undefined;
        this.#retryAt = performance.now() + RETRY_AFTER;
      });
    return this.#dialling;
  }

  async #dial(): Promise<void> {
    const signal = (name: string, ...args: unknown[]): Promise<unknown> =>
      this.relay!.call(name, args, { timeout: NEGOTIATION_TIMEOUT });
    if (!this.#leads) return signal(DIAL).then(() => this.#answering);
    const negotiation = this.#begin();
    const answer = negotiation.description.then((offer) => signal(OFFER, offer));
    await this.#complete(negotiation, answer as Promise<string>);
  }

  #answer(offer: string): Promise<string> {
    if (!this.#settings.negotiate || this.#leads || typeof offer !== 'string') {
      throw new WorkerCanvasError('unsupported', 'This peer does not take WebRTC connections.');
    }
    const negotiation = this.#begin(offer);
    this.#answering = this.#complete(negotiation).catch(ignore);
    return negotiation.description;
  }

  /** Starts afresh, so that a peer can never hold more than one peer connection here. */
  #begin(offer?: string): Negotiation {
    this.#direct?.drop('The peer is connecting again.');
    this.#negotiation?.cancel();
    this.#negotiation = this.#settings.negotiate!(offer);
    return this.#negotiation;
  }

  async #complete(negotiation: Negotiation, answer?: Promise<string>): Promise<void> {
    const opening = Promise.resolve(answer).then((description) => negotiation.open(description));
    const channel = await within(NEGOTIATION_TIMEOUT, 'WebRTC', opening).catch((error) => {
      negotiation.cancel();
      throw error;
    });
    if (this.sharedRooms === 0 || negotiation !== this.#negotiation) return negotiation.cancel();

    const { limits, heartbeat } = this.#welcome;
    const transport = new ChannelTransport(channel);
    transport.obey(limits);
    const link = new Link(transport, {
      user: this.#user,
      endpoint: this.#endpoint,
      transport: 'webrtc',
      limits,
    });
    this.#direct = link;
    // From here the link closes the channel, and lets its last words out first.
    this.#negotiation = undefined;
    link.startHeartbeat(heartbeat);
    void link.closed.then(() => {
      if (this.#direct === link) this.#direct = undefined;
      this.#retryAt = performance.now() + RETRY_AFTER;
    });
    this.#settings.enlist(link);
  }
}

/** Everyone who shares a room with me at one server. */
export class Peers {
  readonly #settings: PeerSettings;
  readonly #peers = new Map<string, Peer>();

  constructor(settings: PeerSettings) {
    this.#settings = settings;
  }

  add(user: string, endpoint: string, session: Session): void {
    if (endpoint === session.welcome.endpoint) return;
    const peer = this.#peers.get(endpoint) ?? new Peer(user, endpoint, this.#settings);
    this.#peers.set(endpoint, peer);
    peer.sharedRooms++;
    peer.reachThrough(session);
  }

  remove(endpoint: string): void {
    const peer = this.#peers.get(endpoint);
    if (!peer) return;
    peer.sharedRooms--;
    if (peer.sharedRooms > 0) return;
    this.#peers.delete(endpoint);
    peer.close();
  }

  /** Sends what waits for peers to catch up. */
  flush(): void {
    for (const peer of this.#peers.values()) peer.relay?.flush();
  }

  /** As `flush`, for those of these peers who share no other room with me. */
  flushTo(endpoints: string[]): void {
    for (const endpoint of endpoints) {
      const peer = this.#peers.get(endpoint);
      if (peer?.sharedRooms === 1) peer.relay?.flush();
    }
  }

  /** The server is out of reach. Direct links do not need it, and stay. */
  closeRelays(): void {
    for (const peer of this.#peers.values()) peer.relay?.close();
  }

  deliver(from: string, errand: Errand, signal: AbortSignal): unknown {
    const relay = this.#peers.get(from)?.relay;
    if (relay && !relay.reason) return relay.receive(errand, signal);
    if (errand[0] === 'call') throw new WorkerCanvasError('closed', 'The peer has left the room.');
  }
}
