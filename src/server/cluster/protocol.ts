// What server processes say to each other. They share `PROTOCOL_VERSION` with clients, and it is
// part of every Redis channel's name, so processes of different versions never meet.
import type { RouteInfo } from '../../router/forwarded.js';

export const ARRIVE = 'arrive';
export const DEPART = 'depart';
export const SHARE = 'share';
/** Asks to hear of these rooms, or with `null` of all. Answered after what the receiver has of them. */
export const FOLLOW = 'follow';
export const UNFOLLOW = 'unfollow';
export const EXPULSIONS = 'expulsions';
/** Processes that the sender knows to have vanished, whose clients may hold their last writes. */
export const LOSSES = 'losses';
export const PUBLISH = 'publish';
/** The body of a POST that reached a process other than the one with its event stream. */
export const UPLOAD = 'upload';

// Only to and from a process of the first revision, which holds every room.
/** The first message on a link: all of the sender's clients and rooms. */
export const SYNC = 'sync';
export const EXPEL = 'expel';

// These take the id of one of the receiver's clients.
export const FORWARD = 'forward';
export const DELIVER = 'deliver';
export const CATCH_UP = 'catch-up';
export const LISTEN = 'listen';
export const DISCONNECT = 'disconnect';

export interface ClientInfo extends RouteInfo {
  attempt: number;
}
