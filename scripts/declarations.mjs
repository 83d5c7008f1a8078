// The library's types as one file that imports nothing, since the package depends on no other.
import typescript from 'typescript'

const {
  isFunctionDeclaration,
  isIdentifier,
  isInterfaceDeclaration,
  isTypeAliasDeclaration,
  SymbolFlags,
  TypeFormatFlags,
} = typescript

/**
 * The entry's exported functions, with every type of ours that they name. Each keeps its comments.
 * @param {string} entry
 */
export function declarationsOf(entry) {
  const { config } = typescript.readConfigFile('tsconfig.json', typescript.sys.readFile)
  const { options } = typescript.parseJsonConfigFileContent(config, typescript.sys, '.')
  const program = typescript.createProgram([entry], { ...options, types: [] })
  const checker = program.getTypeChecker()
  const source = program.getSourceFile(entry)
  const module = source && checker.getSymbolAtLocation(source)
  if (!module) throw new Error(`${entry} is no module.`)
  const wanted = new Set(checker.getExportsOfModule(module).flatMap(({ declarations }) => declarations ?? []))

  /**
   * @param {typescript.Node} node
   * @returns {typescript.Declaration[]} the interfaces and aliases that it names, other than the language's own
   */
  function typesIn(node) {
    if (typescript.isBlock(node)) return []
    const named = isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined
    const symbol = named && named.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named
    const own = (symbol?.declarations ?? []).filter(
      (one) =>
        (isInterfaceDeclaration(one) || isTypeAliasDeclaration(one)) &&
        !program.isSourceFileDefaultLibrary(one.getSourceFile()),
    )
    return [...own, ...node.getChildren().flatMap(typesIn)]
  }

  const texts = []
  for (const node of wanted) {
    const types = typesIn(node)
    const comment =
      /\/\*\*(?:(?!\*\/)[^])*\*\/\s*$/.exec(node.getFullText().slice(0, node.getLeadingTriviaWidth()))?.[0] ?? ''
    // A type that is inferred from a schema is written out.
    if (
      isTypeAliasDeclaration(node) &&
      types.some((one) => program.isSourceFileFromExternalLibrary(one.getSourceFile()))
    ) {
      const written = checker.typeToString(
        checker.getTypeAtLocation(node),
        undefined,
        TypeFormatFlags.NoTruncation | TypeFormatFlags.InTypeAlias,
      )
      texts.push(`${comment}export type ${node.name.text} = ${written}`)
      continue
    }
    for (const one of types) wanted.add(one)
    const text = node
      .getText()
      .slice(0, isFunctionDeclaration(node) && node.body ? node.body.pos - node.getStart() : undefined)
    texts.push(
      comment +
        text.replace(/^(?:export )?(?:async )?(function )?/, (_, keyword) =>
          keyword ? 'export declare function ' : 'export ',
        ),
    )
  }
  return `${texts.join('\n\n')}\n`
}
