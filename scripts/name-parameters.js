// Gives each destructured parameter in dist's declarations a plain name. A pattern may take a member that is marked
// internal, which the declarations lack, and a program that checks its libraries would then not compile.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'

function patternsIn(node, found = []) {
  if (ts.isParameter(node) && !ts.isIdentifier(node.name)) found.push(node)
  ts.forEachChild(node, (child) => void patternsIn(child, found))
  return found
}

function nameFor(parameter) {
  const { parameters } = parameter.parent
  const isOnly = parameters.every(
    (other) => other === parameter || (ts.isIdentifier(other.name) && other.name.text !== 'options'),
  )
  return isOnly ? 'options' : `options${parameters.indexOf(parameter) + 1}`
}

for (const name of readdirSync('dist', { recursive: true }).filter((each) => each.endsWith('.d.ts'))) {
  const path = join('dist', name)
  const text = readFileSync(path, 'utf8')
  const patterns = patternsIn(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true))
  const named = patterns.reduceRight(
    (rest, parameter) =>
      rest.slice(0, parameter.name.getStart()) + nameFor(parameter) + rest.slice(parameter.name.end),
    text,
  )
  if (named !== text) writeFileSync(path, named)
}
