import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isThirdParty } from './paths.js';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`## ${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** A bundler's plugin. It writes the licence of each package that has code in the bundle. */
export function licences() {
  return {
    name: 'licences',
    generateBundle(_options, files) {
      const modules = Object.values(files).flatMap((file) => file.moduleIds ?? []);
      const folders = new Set(modules.filter(isThirdParty).map((id) => PACKAGE_FOLDER.exec(id)[0]));
      const notices = new Set([...folders].map(notice).sort());
      const source = `${['# Packages in this bundle', ...notices].join('\n\n')}\n`;
      this.emitFile({ type: 'asset', fileName: 'licenses.md', source });
    },
  };
}
