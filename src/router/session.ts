import type { Link } from './link.js';
import type { Welcome } from './protocol.js';

/** A link that the server has accepted. */
export interface Session {
  link: Link;
  welcome: Welcome;
}
