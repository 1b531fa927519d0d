const TOOL_FOLDERS = new Set(['.git', '.hg', '.svn', 'node_modules']);

const TRANSIENT_FILES = [
  /^~\$/, // Microsoft Office's locks
  /^\.~lock\..*#$/s, // LibreOffice's locks
  /^\.#|^#.*#$/s, // Emacs's locks and auto-saves
  /^\..*\.sw[nopx]$/s, // Vim's swap files
  /.~$/s, // editors' backups
  /^\.goutputstream-|___jb_(tmp|old)___$/, // GNOME's and JetBrains' saves in progress
  /^\.DS_Store$/,
];

/** Whether a file or folder with this name is one that no one means to search. */
export function isLeftOut(name: string): boolean {
  return TOOL_FOLDERS.has(name) || TRANSIENT_FILES.some((pattern) => pattern.test(name));
}
