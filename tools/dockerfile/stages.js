import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DockerfileParser } from 'dockerfile-ast';

export const ROOT = join(import.meta.dirname, '../..');

/** The stages of deploy/Dockerfile: each one's name, its instructions in order, and the variables that it sets. */
export function readStages() {
  const stages = [];
  const dockerfile = DockerfileParser.parse(readFileSync(join(ROOT, 'deploy/Dockerfile'), 'utf8'));
  for (const instruction of dockerfile.getInstructions()) {
    const keyword = instruction.getKeyword();
    const stage = stages.at(-1);
    if (keyword === 'FROM') stages.push({ name: instruction.getBuildStage(), steps: [], env: {} });
    else if (keyword === 'ENV')
      for (const each of instruction.getProperties()) stage.env[each.getName()] = each.getValue();
    else {
      const words = instruction.getArguments().map((argument) => argument.getValue());
      const flags = (instruction.getFlags?.() ?? []).map((flag) => [flag.getName(), flag.getValue()]);
      stage.steps.push({ keyword, words, flags: Object.fromEntries(flags) });
    }
  }
  return stages;
}
