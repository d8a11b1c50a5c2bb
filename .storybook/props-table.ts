import type { ArgTypesEnhancer, StrictInputType } from 'storybook/internal/types'

/** The compiler writes aliases out in full. These put back what the source has. */
const ALIASES: [RegExp, string][] = [
  [/NoInfer<SourceShape<Source, Member>>|SourceShape<Source, Member>/g, 'T'],
  [/Loose<T\["values"\], Record<string, unknown>>/g, 'Values<T>'],
  [/Readonly<Values<T>>/g, 'RowSnapshot<T>'],
  [/ListShape<List> extends infer T extends Shape \? T : never/g, 'ListShape<List>'],
  [/ReactElement<unknown, string \| JSXElementConstructor<any>>/g, 'ReactElement'],
  [/(?<=\| null, item: ItemIn<List>)\)/, ' | undefined)'],
  [/^\{\} \| null$/, 'ValueIn<List, Member> | null'],
  [/^.*RefObject<HTMLInputElement.*$/, 'Ref<HTMLInputElement> | Ref<HTMLTextAreaElement>'],
]

/** A doc comment's last sentence, where that gives the default as a literal. */
const STATED_DEFAULT = /(?:The default is|Defaults to) (?:`([^`]+)`|(true|false|\d+))\.$/

function defaultOf({ description = '', type }: StrictInputType): string | undefined {
  const [, quoted, plain] = STATED_DEFAULT.exec(description) ?? []
  if (quoted) return `'${quoted}'`
  return (
    plain ??
    (type?.name === 'boolean' && !type.required && !/default/.test(description) ? 'false' : undefined)
  )
}

/** Only what can be typed or ticked has a control, unless the story gives it one. */
function controlOf({ control, type, table }: StrictInputType): StrictInputType['control'] {
  if (control) return control
  if (table?.type?.summary === 'ReactNode') return { type: 'text' }
  return ['boolean', 'string', 'number', 'enum'].includes(type?.name ?? '') ? undefined : { disable: true }
}

function rowFor(prop: StrictInputType): StrictInputType {
  const written = prop.table?.type?.detail ?? prop.table?.type?.summary
  const summary = written && ALIASES.reduce((text, [long, name]) => text.replace(long, name), written)
  const control = controlOf(prop)
  return {
    ...prop,
    ...(control && { control }),
    table: { ...prop.table, type: { summary }, defaultValue: { summary: defaultOf(prop) } },
  }
}

/** Makes what the compiler found fit to read, with the required props first. */
export const tidyProps: ArgTypesEnhancer = ({ argTypes }) =>
  Object.fromEntries(
    Object.entries(argTypes)
      .toSorted(([, a], [, b]) => Number(b.type?.required ?? false) - Number(a.type?.required ?? false))
      .map(([name, prop]) => [name, rowFor(prop)]),
  )
