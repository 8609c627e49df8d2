/** The name as the engine's own key, which is looked up faster; undefined if every object inherits it. */
export function ownKey(name: string): string | undefined {
  return name in Object.prototype ? undefined : Object.keys({ [name]: 0 })[0];
}
