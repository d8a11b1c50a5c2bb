import type { ColumnSchema, DataColumn, DataRelation, TableCore } from '../../../data/contract.js'
import { quoteName, scanToken, type Token } from '../../../expression/contract.js'
import { dataSetOf, type Design } from './design.js'

/** Gives a column's or a relation's new name, or undefined where it keeps its own. */
export type Renamer = (named: DataColumn | DataRelation) => string | undefined

function tokensOf(text: string): Token[] {
  const tokens: Token[] = []
  for (let token = scanToken(text, 0); token.kind !== 'end'; token = scanToken(text, token.end))
    tokens.push(token)
  return tokens
}

/** Each name in a sound expression, with what it stands for. */
function namesIn(text: string, table: TableCore): [Token, DataColumn | DataRelation][] {
  const tokens = tokensOf(text)
  const isSymbol = (at: number, symbol: string): boolean =>
    tokens[at]?.kind === 'symbol' && tokens[at].text === symbol
  const found: [Token, DataColumn | DataRelation][] = []
  /** By depth of parentheses, whose columns a plain name means. Within `Exists` they are the child's. */
  const owners = [table]
  let reached: TableCore | undefined
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!
    const owner = reached ?? owners.at(-1)!
    if (isSymbol(at, 'PARENT') || isSymbol(at, 'CHILD')) {
      const [isUp, isNamed] = [token.text === 'PARENT', isSymbol(at + 1, '(')]
      const relation = isNamed
        ? table.set.relations.require(tokens[at + 2]!.text)
        : (isUp ? owner.parentRelations : owner.childRelations)[0]!
      if (isNamed) found.push([tokens[at + 2]!, relation])
      at += isNamed ? 3 : 0
      const far = (isUp ? relation.parentKey : relation.childKey).table
      reached = isSymbol(at + 1, '.') ? far : undefined
      if (!reached) owners[owners.length - 1] = far
    } else if (isSymbol(at, '(')) owners.push(owner)
    else if (isSymbol(at, ')')) owners.pop()
    else if (token.kind === 'name' && !isSymbol(at + 1, '(')) {
      const column = owner.columns.find(token.text)
      if (column) found.push([token, column])
      reached = undefined
    }
  }
  return found
}

function nameText(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) && scanToken(name, 0).kind === 'name' ? name : quoteName(name)
}

/** Rewrites the names in every computed column and lock, and leaves the rest of their text as it was written. */
export function renameInExpressions(design: Design, rename: Renamer): Design {
  const { tables } = dataSetOf(design).core
  return {
    ...design,
    tables: design.tables.map(([name, table]) => {
      const rewrite = (text: string): string =>
        namesIn(text, tables.exactly(name)!).reduceRight((rest, [{ position, end }, named]) => {
          const renamed = rename(named)
          return renamed === undefined ? rest : rest.slice(0, position) + nameText(renamed) + rest.slice(end)
        }, text)
      const lock = <Lock extends { when: string }>(
        given: string | Lock | undefined,
      ): string | Lock | undefined =>
        typeof given === 'object' ? { ...given, when: rewrite(given.when) } : given && rewrite(given)
      const columns = table.columns.map(([own, column]) => {
        const changes = {
          expression: column.expression && rewrite(column.expression),
          lockedWhen: lock(column.lockedWhen),
        }
        return [own, { ...column, ...changes } as ColumnSchema] as const
      })
      return [name, { ...table, columns, lockedWhen: lock(table.lockedWhen) }]
    }),
  }
}
