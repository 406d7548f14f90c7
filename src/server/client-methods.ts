// What a client may ask of the server once it has been let in. No argument can be trusted.
import type { Methods } from '../connection/index.js';
import { assertErrand } from '../router/forwarded.js';
import { assertName, notHost } from '../router/props.js';
import * as protocol from '../router/protocol.js';
import { assertRoomForTopic } from '../router/subscriptions.js';
import type { Client } from './client.js';
import type { Endpoints, Reachable } from './endpoints.js';
import { passOn } from './private-errors.js';
import { consult, overLimit, peerAway } from './refusals.js';
import type { Door } from './rooms/door.js';
import { toEntrance } from './rooms/entrance.js';
import type { LiveRoom } from './rooms/live-room.js';
import type { Rooms } from './rooms/rooms.js';
import type { Settings } from './settings.js';
import type { Topics } from './topics.js';

/** For posts, which have no reply to carry an error. A router checks these before it sends them. */
function closingOnError(client: Client, run: () => unknown): void {
  try {
    run();
  } catch (error) {
    client.close(error as Error);
  }
}

export function topicMethods(client: Client, topics: Topics, limits: protocol.Limits): Methods {
  return {
    [protocol.SUBSCRIBE]: (topic: unknown) =>
      closingOnError(client, () => {
        assertName(topic, 'a topic');
        if (!client.topics.has(topic)) assertRoomForTopic(client.topics.size, limits);
        client.topics.add(topic);
        topics.add(topic, client);
      }),
    [protocol.UNSUBSCRIBE](topic: string) {
      client.topics.delete(topic);
      topics.remove(topic, client);
    },
  };
}

export function roomMethods(
  client: Client,
  door: Door,
  { admit, limits, redis }: Pick<Settings, 'admit' | 'limits' | 'redis'>,
  report: (error: unknown) => void,
): Methods {
  const { rooms } = door;
  const user = client.user!;
  /** Joins that wait for the room's state or for `admit`. Leaving withdraws one. */
  const pendingJoins = new Set<{ name: string; withdrawn: boolean }>();

  function joined(name: string): LiveRoom | undefined {
    return client.rooms.has(name) ? rooms.get(name) : undefined;
  }

  function hosted(name: string): LiveRoom {
    const room = joined(name);
    if (room?.host !== user) throw notHost(name);
    return room;
  }

  return {
    async [protocol.JOIN](name: unknown, arrival: protocol.Arrival) {
      assertName(name, 'a room');
      if (client.rooms.size + pendingJoins.size >= limits.roomsPerConnection) {
        const what = 'This connection is in the most rooms allowed';
        throw overLimit(what, 'roomsPerConnection', limits);
      }
      const entrance = toEntrance(arrival, client);
      door.assertNotExpelled(name, client, entrance);
      const pendingJoin = { name, withdrawn: false };
      const copy = redis?.rooms === 'local' ? rooms.request(name) : undefined;
      const stopExpecting = copy?.expect();
      pendingJoins.add(pendingJoin);
      try {
        if (copy?.fetched) await copy.fetched;
        if (admit && !rooms.get(name)?.charter.hasGuest(user)) {
          const refusal = `The server did not let you into "${name}".`;
          await consult(() => admit(user, name, arrival.data), refusal, report);
        }
        if (!pendingJoin.withdrawn && !client.reason) door.join(name, client, entrance);
      } finally {
        pendingJoins.delete(pendingJoin);
        stopExpecting?.();
      }
    },
    [protocol.LEAVE](name: string) {
      for (const pendingJoin of pendingJoins) pendingJoin.withdrawn ||= pendingJoin.name === name;
      const room = joined(name);
      if (room) door.leave(room, client);
    },
    [protocol.WRITE](name: string, number: unknown, patch: protocol.Props, isShared: unknown) {
      if (typeof number === 'number') joined(name)?.write(client, number, patch, isShared === true);
    },
    [protocol.KICK](name: string, member: unknown, reason: unknown) {
      const room = hosted(name);
      if (!room.members.has(member as string)) assertName(member, 'a user');
      return door.kick(room, member as string, typeof reason === 'string' ? reason : undefined);
    },
    [protocol.SET_HOST]: (name: string, member: string) => hosted(name).setHost(member),
  };
}

export function relayMethods(
  client: Client,
  rooms: Rooms,
  endpoints: Endpoints,
  limits: protocol.Limits,
): Methods {
  let unanswered = 0;

  function roomMate(endpoint: string): Reachable | undefined {
    const sharesRoom = [...client.rooms].some((name) => rooms.get(name)?.hasSeat(endpoint));
    return sharesRoom ? endpoints.get(endpoint) : undefined;
  }

  return {
    [protocol.CATCH_UP](endpoint: string) {
      const peer = roomMate(endpoint);
      if (!peer) throw peerAway();
      return peer.catchUp(this.signal);
    },
    async [protocol.RELAY](endpoint: string, ...errand: unknown[]) {
      const peer = roomMate(endpoint);
      if (errand[0] !== 'call') {
        return closingOnError(client, () => {
          assertErrand(errand);
          peer?.deliver(client.endpoint, errand, this.signal);
        });
      }
      assertErrand(errand);
      if (!peer) throw peerAway();
      if (unanswered >= limits.relayedCalls) {
        throw overLimit('The most calls allowed wait for peers', 'relayedCalls', limits);
      }
      unanswered++;
      try {
        return await peer.deliver(client.endpoint, errand, this.signal);
      } catch (error) {
        passOn(error);
      } finally {
        unanswered--;
      }
    },
  };
}
