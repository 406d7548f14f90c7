// A whole room, as a newcomer or another process is told of it.
import type { RoomUpdate } from '../../router/protocol.js';
import type { Charter } from './charter.js';
import type { Registers } from './registers.js';
import type { RoomDelta } from './replicas.js';
import type { Member, Roster, Seat } from './roster.js';

export interface RoomState {
  readonly name: string;
  readonly born: number;
  readonly host: string | undefined;
  readonly roster: Roster;
  readonly shared: Registers;
  readonly charter: Charter;
}

/** A description takes no more members once it has this many bytes of props. */
export const DESCRIPTION_SIZE = 256 * 1024;

/** `source` is this process's id. */
export function snapshotOf(room: RoomState, seat: Seat, source: string): RoomUpdate {
  const { members } = room.roster;
  const self = members.get(seat.user)!;
  return {
    room: room.name,
    snapshot: true,
    members: Array.from(members.values(), ({ user, props, endpoints }) => [
      user,
      props.values,
      endpoints,
    ]),
    shared: room.shared.values,
    host: room.host,
    acks: [seat.endpoint, self.lastWrite(seat.endpoint)],
    versions: [
      [seat.user, self.props.versions],
      [null, room.shared.versions],
    ],
    seatedAt: seat.seatedAt,
    source,
  };
}

const membersHere = ({ roster }: RoomState): Member[] =>
  [...roster.members.values()].filter(({ isHere }) => isHere);

/** The bytes of props in a room's description, roughly. */
export const weightOf = (room: RoomState): number =>
  membersHere(room).reduce((sum, { props }) => sum + props.size, room.shared.size);

/** All that another process needs from this one, in parts of a bounded size. */
export function describeRoom(room: RoomState): RoomDelta[] {
  const groups: Member[][] = [[]];
  let size = 0;
  for (const member of membersHere(room)) {
    if (size > DESCRIPTION_SIZE) {
      groups.push([]);
      size = 0;
    }
    groups.at(-1)!.push(member);
    size += member.props.size;
  }
  return groups.map((members, index) => ({
    room: room.name,
    members: members.map((member) => member.describe()),
    shared: index === 0 ? room.shared.allEntries() : [],
    charter: index === 0 ? room.charter.registers.allEntries() : [],
    acks: members.flatMap(({ acks }) => acks),
    born: room.born,
  }));
}

/** A description with no props, which only says who is here. */
export const outlineRoom = (room: RoomState): RoomDelta => ({
  room: room.name,
  members: membersHere(room).map((member) => [member.user, [], member.describe()[2]]),
  shared: [],
  charter: room.charter.registers.allEntries(),
});
