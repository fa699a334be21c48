// The names that completion offers. All come from the Go declarations: the build writes the two files.

import type { Item } from "../app/types";
import type { PartWords } from "./surface";

/** What a script can load. The one without a name is what every script has. A function's name is its signature. */
export interface Module extends Item {
  on: string[];
  symbols: Item[];
}

/** As much of JSON Schema as the bench's uses. */
export interface Schema {
  description?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  examples?: unknown[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
  anyOf?: Schema[];
  allOf?: Schema[];
  if?: Schema;
  then?: Schema;
}

export interface Vocabulary {
  modules: Module[];
  schema: Schema;
  part(type: string | undefined): PartWords | undefined;
}

export async function fetchVocabulary(parts: () => PartWords[]): Promise<Vocabulary> {
  const [modules, schema] = await Promise.all(
    ["modules.json", "bench.schema.json"].map(async (name) => (await fetch(new URL(name, import.meta.url))).json()),
  );
  return { modules, schema, part: (type) => parts().find((part) => part.type === type?.toLowerCase()) };
}
