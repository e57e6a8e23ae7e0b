// A loopback proxy in front of a test's own Redis, for delay, silence and failover.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** `target` and `delay`, in milliseconds each way, may be changed while it runs. */
export async function startProxy(target, delay = 0) {
  const links = new Set();
  const server = createServer((near) => {
    const far = connect(proxy.target);
    const link = { near, far, sent: '', isSilent: false };
    links.add(link);
    near.on('data', (bytes) => {
      link.sent = (link.sent + bytes).slice(-1e5);
    });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      const later = (action) => link.isSilent || setTimeout(action, proxy.delay);
      from.setNoDelay().on('error', () => {});
      from.on('data', (bytes) => later(() => to.write(bytes)));
      from.on('close', () => later(() => to.end()));
    }
  }).listen(0, target.host);
  await once(server, 'listening');
  const proxy = {
    target,
    delay,
    address: { host: target.host, port: server.address().port },
    /** Drops all that passes on the present connections whose client has sent `pattern`, and counts them. */
    silence(pattern) {
      const chosen = [...links].filter(({ sent }) => pattern.test(sent));
      for (const link of chosen) link.isSilent = true;
      return chosen.length;
    },
    close() {
      server.close();
      for (const { near, far } of links) for (const socket of [near, far]) socket.destroy();
    },
  };
  return proxy;
}
