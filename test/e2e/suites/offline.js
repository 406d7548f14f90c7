// Loaded into each tool. Next's dev server asks npm for its latest version, and has no setting for it.
const { fetch } = globalThis;

globalThis.fetch = async (resource, options) => {
  const { protocol, hostname } = new URL(resource.url ?? resource);
  if (protocol.startsWith('http') && !['127.0.0.1', 'localhost'].includes(hostname))
    throw new TypeError(`The tests make no request to ${hostname}.`);
  return fetch(resource, options);
};
