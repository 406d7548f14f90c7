import { expect } from '@open-wc/testing';
import { nextEvent, rejection, until } from '../support/browser.js';
import { itWithWebRTC as it, member, serveElsewhere } from './browser.js';
import { samples } from './samples.js';

const methods = {
  echo: (value) => value,
  hang: () => new Promise(() => {}),
  caller() {
    return `${this.user} over ${this.connection.transport}`;
  },
};

const transportsOf = (user) => user.connections.map(({ transport }) => transport);

/** Two members, and each one's `peer`. */
async function pair(options, boOptions) {
  const ada = await member('ada', { methods, ...options });
  const bo = await member('bo', { methods, ...options, ...boOptions });
  await until(() => ada.router.users.has('bo'));
  return [
    { ...ada, peer: ada.router.user('bo') },
    { ...bo, peer: bo.router.user('ada') },
  ];
}

async function directPair(options) {
  const both = await pair(options);
  for (const { peer } of both) expect((await peer.connect()).transport).to.equal('webrtc');
  return both;
}

describe('WebRTC', () => {
  const Native = globalThis.RTCPeerConnection;
  let made;

  beforeEach(() => {
    made = [];
    if (!Native) return;
    globalThis.RTCPeerConnection = class extends Native {
      constructor(options) {
        made.push(super(options));
      }
    };
  });
  afterEach(() => Native && (globalThis.RTCPeerConnection = Native));

  for (const signalling of ['websocket', 'sse']) {
    it(`is signalled over ${signalling}, and carries calls, topics and typed arrays`, async () => {
      const [ada, bo] = await directPair({ order: ['webrtc', signalling] });
      expect(transportsOf(ada.peer)).to.eql(['webrtc', signalling]);
      expect(await ada.peer.call('caller')).to.equal('ada over webrtc');
      expect(await bo.peer.call('echo', [samples()])).to.eql(samples());
      const text = '☃'.repeat(50_000);
      const heard = new Promise((resolve) => bo.peer.subscribe('news', resolve));
      ada.peer.publish('news', text);
      expect(await heard).to.equal(text);
    });
  }

  it('paces a burst of large posts, so that all arrive', async function () {
    this.timeout(120_000);
    const [ada, bo] = await directPair();
    const taken = [];
    bo.router.expose({ take: (number) => taken.push(number) });
    const numbers = Array.from({ length: 200 }, (_, number) => number);
    for (const number of numbers) ada.peer.post('take', [number, new Uint8Array(128 * 1024)]);
    expect(await ada.peer.call('caller')).to.equal('ada over webrtc');
    expect(taken).to.eql(numbers);
  });

  it('starts on first use, from both sides at once, and asks no ICE server', async () => {
    const [ada, bo] = await pair();
    expect(made).to.have.length(0);
    expect(await Promise.all([ada.peer.call('caller'), bo.peer.call('caller')])).to.eql([
      'ada over websocket',
      'bo over websocket',
    ]);
    await until(async () => (await ada.peer.call('caller')) === 'ada over webrtc');
    expect(made.map((peer) => peer.getConfiguration().iceServers)).to.eql([[], []]);
    expect(await ada.peer.all.call('caller'), 'once for each tab').to.have.length(1);
  });

  it('falls back to the server when it drops, and rejects the call in flight', async () => {
    const [ada] = await directPair();
    const inFlight = rejection(ada.peer.call('hang'));
    for (const peer of made) peer.close();
    expect((await inFlight).code).to.equal('closed');
    expect(await ada.peer.call('caller')).to.equal('ada over websocket');
  });

  it('is passed over when the peer refuses it', async () => {
    const [ada] = await pair({}, { order: ['websocket'] });
    expect((await ada.peer.connect()).transport).to.equal('websocket');
    expect(await ada.peer.call('caller')).to.equal('ada over websocket');
    expect(made.filter(({ signalingState }) => signalingState !== 'closed')).to.eql([]);
  });

  it('is passed over when no route is found', async () => {
    const [ada] = await pair({ webrtc: { iceTransportPolicy: 'relay' } });
    expect(await ada.peer.call('caller')).to.equal('ada over websocket');
    // Some browsers give up at once, and others wait for a candidate.
    await until(() => made[0]?.signalingState === 'closed' || made[0]?.remoteDescription);
    expect(await ada.peer.call('caller')).to.equal('ada over websocket');
  });

  it('goes on while the server is out of reach', async () => {
    const url = await serveElsewhere({ origins: '*', grace: 60_000 });
    const [ada, bo] = await directPair({ url, reconnect: { minDelay: 60_000 } });
    bo.server.post('cut', ['ada']);
    await nextEvent(ada.server, 'disconnect');
    expect(transportsOf(ada.peer)).to.eql(['webrtc']);
    expect(await bo.peer.call('caller')).to.equal('bo over webrtc');
  });

  it("keeps to the server's limits", async () => {
    const url = await serveElsewhere({ origins: '*', limits: { rate: 5, messageSize: 20_000 } });
    const [ada] = await directPair({ url });
    const [direct] = ada.peer.connections;
    const error = await rejection(direct.call('echo', [new Uint8Array(20_000)]));
    expect([error.code, await direct.call('echo', [1])]).to.eql(['limit', 1]);
    for (let count = 0; count < 100; count++) direct.post('echo');
    await direct.closed;
    expect(direct.reason.message).to.contain('5 messages a second');
  });

  it('ends when the two no longer share a room', async () => {
    const [ada, bo] = await directPair();
    await ada.room.kick('bo');
    await until(() => ada.router.users.size + bo.router.users.size === 0);
    await until(() => made.every(({ signalingState }) => signalingState === 'closed'));
  });
});
