import { relative } from 'node:path'
import ts from 'typescript'

export interface Export {
  name: string
  kind: 'value' | 'type'
  isDocumented: boolean
}

/** The declaration files of a package, as far as its entry points lead. */
export class Declarations {
  private readonly program: ts.Program

  constructor(entryFiles: string[]) {
    this.program = ts.createProgram(entryFiles, { module: ts.ModuleKind.NodeNext, types: [], noLib: true })
  }

  exportsOf(entryFile: string): Export[] {
    const checker = this.program.getTypeChecker()
    const module = checker.getSymbolAtLocation(this.program.getSourceFile(entryFile)!)!
    return checker.getExportsOfModule(module).map((symbol) => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
      const isTypeOnly = symbol.declarations?.some(ts.isTypeOnlyExportDeclaration)
      return {
        name: symbol.name,
        kind: target.flags & ts.SymbolFlags.Value && !isTypeOnly ? 'value' : 'type',
        isDocumented: target.getDocumentationComment(checker).length > 0,
      }
    })
  }

  /** Each file and line below the folder that has the type `any`. */
  usesOfAny(folder: string): string[] {
    const places: string[] = []
    for (const file of this.program.getSourceFiles()) {
      const path = relative(folder, file.fileName)
      const visit = (node: ts.Node): void => {
        if (node.kind === ts.SyntaxKind.AnyKeyword)
          places.push(`${path}:${file.getLineAndCharacterOfPosition(node.getStart(file)).line + 1}`)
        ts.forEachChild(node, visit)
      }
      if (!path.startsWith('..')) visit(file)
    }
    return places
  }
}
