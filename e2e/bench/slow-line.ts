/** A relay on this machine that gives a server the speed and latency of a real line. The browser's own throttle misses workers. */
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface SlowLine {
  readonly url: string;
  /** How many bytes have gone to the browser. */
  carried(): number;
  close(): void;
}

const PACKET_BYTES = 1460;

/** `latencyMilliseconds` is a round trip. A new connection costs one more, and all connections share the line. */
export async function startSlowLine(
  url: string,
  bitsPerSecond: number,
  latencyMilliseconds: number,
): Promise<SlowLine> {
  const { hostname, port } = new URL(url);
  const sockets = new Set<Socket>();
  let [freeAt, carried] = [0, 0];

  /** Does things to a socket in the order given, none before its time. */
  function scheduler(): (time: number, act: () => void) => void {
    let last = Promise.resolve();
    return (time, act) => {
      last = last.then(async () => {
        if (time > performance.now()) await new Promise((resolve) => setTimeout(resolve, time - performance.now()));
        act();
      });
    };
  }

  const relay = createServer({ noDelay: true }, (browser) => {
    const server = connect({ port: Number(port), host: hostname, noDelay: true });
    const [up, down, openAt] = [scheduler(), scheduler(), performance.now() + latencyMilliseconds];
    browser.on('data', (bytes) =>
      up(Math.max(openAt, performance.now()) + latencyMilliseconds / 2, () => server.write(bytes)),
    );
    server.on('data', (bytes) => {
      for (let at = 0; at < bytes.length; at += PACKET_BYTES) {
        const packet = bytes.subarray(at, at + PACKET_BYTES);
        freeAt = Math.max(freeAt, performance.now()) + (8000 * packet.length) / bitsPerSecond;
        down(freeAt + latencyMilliseconds / 2, () => {
          carried += packet.length;
          browser.write(packet);
        });
      }
    });
    server.on('close', () => down(0, () => browser.end()));
    browser.on('close', () => server.destroy());
    for (const socket of [browser, server]) sockets.add(socket.on('error', () => socket.destroy()));
  });
  await once(relay.listen(0, hostname), 'listening');
  return {
    url: `http://${hostname}:${(relay.address() as AddressInfo).port}/`,
    carried: () => carried,
    close() {
      relay.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
