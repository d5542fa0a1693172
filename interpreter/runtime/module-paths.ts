/** The paths that a module's name may stand for. The host decides which of them exist. */

import { posix } from "node:path";

export function isBareName(name: string): boolean {
  return !/^(\/|\.\.?(\/|$))/.test(name);
}

/** In the order in which to try them, for `require(name)` in the file `from`. */
export function moduleCandidates(name: string, from: string): string[] {
  const folder = posix.dirname(from);
  const places = [name.startsWith("/") ? posix.normalize(name) : posix.join(folder, name)];

  if (isBareName(name)) {
    const folders = withParents(folder);
    for (const each of folders) {
      places.push(posix.join(each, "modules", name));
    }
    for (const each of folders) {
      places.push(posix.join(each, "node_modules", name));
      places.push(posix.join(each, "node_modules", `mass-${name}`));
    }
  }

  return places.flatMap(filesAt);
}

/** The files that `place` may stand for. */
export function filesAt(place: string): string[] {
  return place.endsWith(".ms") ? [place] : [`${place}.ms`, posix.join(place, "init.ms")];
}

function withParents(folder: string): string[] {
  const parent = posix.dirname(folder);
  return parent === folder ? [folder] : [folder, ...withParents(parent)];
}
