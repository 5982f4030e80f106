// Records a thread's accesses to shared memory from outside: a proxy stands in for the words, and spies for `Atomics`.
import { onTestFinished, vi } from 'vitest';

const OPERATIONS = 'add and compareExchange exchange load notify or store sub wait xor'.split(' ');
const WAITS_MAX = 10;

const realAtomics = Object.fromEntries(OPERATIONS.map((name) => [name, Atomics[name]]));
/** For each proxy, what an atomic operation on it does. `Atomics` itself would refuse a proxy. */
const atomicsOn = new WeakMap();

function spyOnAtomics() {
  for (const name of OPERATIONS) {
    const spy = vi.spyOn(Atomics, name).mockImplementation((words, ...rest) => {
      return atomicsOn.has(words) ? atomicsOn.get(words)(name, rest) : realAtomics[name](words, ...rest);
    });
    onTestFinished(() => spy.mockRestore());
  }
}

/**
 * Gives the same memory with watched words, and `record`, which lists the accesses that some work makes to them.
 * Where the work would sleep, `meanwhile` runs instead, unrecorded. What `glance` gives is noted at each atomic access,
 * which shows how changes to other memory are ordered among them.
 */
export function watchMemory(memory) {
  let recording = null;
  const note = (line, value) => {
    recording?.lines.push(line);
    return value;
  };
  const isIndex = (key) => typeof key === 'string' && /^\d+$/.test(key);
  const words = new Proxy(memory.words, {
    get(real, key) {
      if (isIndex(key)) return note(`read ${key}: ${real[key]}`, real[key]);
      if (typeof real[key] !== 'function') return real[key];
      return (...rest) => note(`${String(key)} ${rest}`, real[key](...rest));
    },
    set: (real, key, value) => note(`write ${key}: ${value}`, Reflect.set(real, key, value)),
  });

  function letOthersRun() {
    const paused = recording;
    if (!paused || ++paused.waits > WAITS_MAX) throw new Error('The thread would sleep for ever.');
    recording = null;
    paused.meanwhile?.();
    recording = paused;
  }
  atomicsOn.set(words, (name, rest) => {
    const result = name === 'wait' ? letOthersRun() : realAtomics[name](memory.words, ...rest);
    return note(`Atomics.${name} ${rest}: ${result} ${recording?.glance?.() ?? ''}`, result);
  });
  spyOnAtomics();

  function record(work, { meanwhile, glance } = {}) {
    const lines = [];
    recording = { lines, meanwhile, glance, waits: 0 };
    try {
      return { result: work(), accesses: lines };
    } finally {
      recording = null;
    }
  }
  return { memory: { ...memory, words }, record };
}
