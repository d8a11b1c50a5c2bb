import type { Attributes } from './markup.js'
import { encodeName, XML } from './names.js'

/** The namespace of each prefix in force, with '' for the default one. */
export type Prefixes = ReadonlyMap<string, string>

/** A start tag being put together, which declares the namespaces that it needs. */
export class Tag {
  readonly name: string
  readonly attributes: Attributes = Object.create(null) as Attributes

  constructor(
    public prefixes: Prefixes,
    name: string,
    namespace: string,
    prefix = '',
  ) {
    this.name = this.qualify(name, namespace, namespace && encodeName(prefix))
  }

  set(name: string, value: string, namespace = '', wanted = 'a'): void {
    let prefix = namespace === XML ? 'xml' : encodeName(wanted || 'a')
    while (namespace && (this.prefixes.get(prefix) ?? namespace) !== namespace) prefix += '_'
    this.attributes[namespace ? this.qualify(name, namespace, prefix) : name] = value
  }

  private qualify(name: string, namespace: string, prefix: string): string {
    if (namespace !== XML && (this.prefixes.get(prefix) ?? '') !== namespace) {
      this.attributes[prefix ? `xmlns:${prefix}` : 'xmlns'] = namespace
      this.prefixes = new Map(this.prefixes).set(prefix, namespace)
    }
    return prefix ? `${prefix}:${name}` : name
  }
}
