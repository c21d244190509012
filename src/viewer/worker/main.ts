import { checkScene, decodeText, SceneError } from '../../browser.js';
import { Recording } from '../playback/recording.js';
import type { Calls, Description, Reply } from '../protocol.js';
import { Composer } from './composer.js';
import { LiveSource } from './live.js';
import { sketch } from './sketch.js';
import type { Source } from './source.js';

let source: Source;
let composer: Composer;

function show(opened: Source): Description {
  [source, composer] = [opened, new Composer(opened)];
  return opened.description;
}

const calls: Calls = {
  decode: async (bytes) => decodeText(bytes),
  check: async ({ address, ...options }) => void (await checkScene(address, options)),
  sketch,
  openScene: async (scene) => show(await LiveSource.open(scene)),
  openRecording: async (files) => show(await Recording.open(files)),
  advance: (count) => source.advance(count),
  set: async ({ name, value }) => source.set?.(name, value),
  picture: (view) => composer.picture(view),
};

async function answer({ id, name, input }: { id: number; name: keyof Calls; input: never }): Promise<Reply> {
  try {
    return { id, result: await calls[name](input) };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return { id, failure: { message, problems: error instanceof SceneError ? error.problems : undefined } };
  }
}

let queue = Promise.resolve();
onmessage = ({ data }) => (queue = queue.then(async () => postMessage(await answer(data))));
