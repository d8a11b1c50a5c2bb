import { type DataRelation, resolveRelation, type TableCore } from '../../data/contract.js'
import { parseExpression, quoteName, scanToken, type Token } from '../../expression/contract.js'

export interface Renaming {
  /** The data set's name for a relation that the text names. */
  ownRelation(name: string): string
  relation(relation: DataRelation): string
  column(table: TableCore, name: string): string
}

/** The same expression with other names. Only name tokens change, so no literal is touched. */
export function renamed(table: TableCore, text: string, renaming: Renaming): string {
  parseExpression(text)
  const tokens: Token[] = []
  for (let token = scanToken(text, 0); token.kind !== 'end'; token = scanToken(text, token.end))
    tokens.push(token)
  const symbolAt = (i: number): string | undefined =>
    tokens[i]?.kind === 'symbol' ? tokens[i].text : undefined
  /** For each open parenthesis, whose columns a bare name means. Inside `Exists` those are a child's. */
  const scopes = [table]
  let result = ''
  let copied = 0
  let relation: DataRelation | undefined
  let far = table
  tokens.forEach((token, i) => {
    const [symbol, near] = [symbolAt(i), scopes.at(-1)!]
    if (symbol === '(') scopes.push(near)
    if (symbol === ')') scopes.pop()
    if (symbol === 'PARENT' || symbol === 'CHILD') {
      const name = symbolAt(i + 1) === '(' ? renaming.ownRelation(tokens[i + 2]!.text) : null
      relation = resolveRelation(near, symbol === 'PARENT' ? 'parent' : 'children', name)
      far = relation[symbol === 'PARENT' ? 'parentKey' : 'childKey'].table
      if (symbol === 'CHILD' && tokens[i - 2]!.text.toLowerCase() === 'exists')
        scopes[scopes.length - 1] = far
    }
    if (token.kind !== 'name' || symbolAt(i + 1) === '(') return
    const isRelation = symbolAt(i - 1) === '(' && ['PARENT', 'CHILD'].includes(symbolAt(i - 2) ?? '')
    const name = isRelation
      ? renaming.relation(relation!)
      : renaming.column(symbolAt(i - 1) === '.' ? far : near, token.text)
    result += text.slice(copied, token.position) + quoteName(name)
    copied = token.end
  })
  return result + text.slice(copied)
}
