import { show } from '../validation/messages.js';
import { allParts, CORE } from './generated/binary.js';
import { LABEL } from './generated/label.js';

/** What an instance exports. Only generated/kernels.ts calls these, and it gives each its type. */
// biome-ignore lint/suspicious/noExplicitAny: as above
export type Exports = Record<string, any>;

/** @internal The parts of the kernels by name. A whole module, which has every kernel, is a core with no other part. */
export type CompiledParts = Record<string, WebAssembly.Module>;

let compiled: CompiledParts = {};
let isWhole = false;
let core: Exports | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = globalThis as { Buffer?: { from(text: string, as: string): Uint8Array<ArrayBuffer> } };
  if (Buffer) return Buffer.from(base64, 'base64');
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function compile(base64: string): WebAssembly.Module {
  const runtimes = 'Node 20, Chrome 115, Firefox 89 or Safari 16.4 and later';
  if (typeof WebAssembly === 'undefined') {
    throw new Error(
      `variates needs WebAssembly, which is missing or off here. Turn it on, or use ${runtimes}.`,
    );
  }
  const bytes = decode(base64);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const message = WebAssembly.validate(bytes)
      ? "variates may not compile WebAssembly here. Add 'wasm-unsafe-eval' to script-src in the Content-Security-Policy, " +
        'or have the host compile variates/variates.wasm and pass the result to useCompiledModule first.'
      : `variates needs WebAssembly SIMD, which this runtime lacks. Use ${runtimes}.`;
    throw new Error(message, { cause });
  }
}

/** @internal Every part, compiled once. They can be posted to a worker. */
export function compiledParts(): CompiledParts {
  if (!isWhole) for (const [name, base64] of Object.entries(allParts())) compiled[name] ??= compile(base64);
  return compiled;
}

/** @internal Has this thread use what another compiled. */
export function useParts(parts: CompiledParts): void {
  compiled = parts;
  isWhole = Object.keys(parts).length === 1;
}

/** The digest that the build wrote in the module, if it is ours. */
function digestOf(module: unknown): string | undefined {
  let sections: ArrayBuffer[];
  try {
    // Unlike `instanceof`, this knows a module from another realm.
    sections = WebAssembly.Module.customSections(module as WebAssembly.Module, LABEL.section);
  } catch {
    throw new TypeError(
      `useCompiledModule: module must be a WebAssembly.Module compiled from variates/variates.wasm; got ${show(module)}.`,
    );
  }
  return sections[0] && new TextDecoder().decode(sections[0]);
}

/**
 * Runs the engine on a `WebAssembly.Module` that the host compiled from `variates/variates.wasm`, for hosts that
 * forbid compiling bytes. Call it before anything else of the package.
 *
 * @example
 * import module from 'variates/variates.wasm';
 * useCompiledModule(module);
 */
export function useCompiledModule(module: object): void {
  const digest = digestOf(module);
  if (digest !== LABEL.digest) {
    const origin = digest ? 'another version of variates' : 'something other than variates';
    throw new RangeError(
      `useCompiledModule: module was compiled from ${origin}. Compile the variates/variates.wasm of this installation.`,
    );
  }
  if (core) {
    throw new Error(
      'useCompiledModule: the engine has already started. Call it once, before any other function of variates.',
    );
  }
  compiled = { core: module as WebAssembly.Module };
  isWhole = true;
}

/** @internal The core of the kernels, which has the memory: one instance a thread, compiled at first use. */
export function coreExports(): Exports {
  compiled.core ??= compile(CORE);
  core ??= new WebAssembly.Instance(compiled.core).exports;
  return core;
}

/** @internal A further part of the kernels (scripts/kernel-parts.js), which works in the core's memory. */
export function partExports(name: string, base64: string): Exports {
  const imports = { core: coreExports() };
  if (isWhole) return imports.core;
  compiled[name] ??= compile(base64);
  return new WebAssembly.Instance(compiled[name], imports).exports;
}
