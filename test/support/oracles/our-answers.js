// Our answers, through the public API, in the form of those in compiler.js.
import { beNested, extend, haveDefaultExport, haveNamedExport, implement, not } from 'expect-arch'

export function fileEdges(project) {
  const edges = [...project.files()].flatMap((file) =>
    file.dependencies.flatMap((each) => (each.file ? `${file.path} -> ${each.file}` : [])),
  )
  return [...new Set(edges)].sort()
}

export function exportedNames(project) {
  const namesIn = (file) => {
    const named = file.shouldNot(haveNamedExport(/./)).evaluate().violations
    const hasDefault = file.should(haveDefaultExport()).evaluate().passed
    return [
      ...named.map(({ message }) => message.replace('exports ', '')),
      ...(hasDefault ? ['default'] : []),
    ].sort()
  }
  return Object.fromEntries([...project.files()].map((file) => [file.path, namesIn(file)]))
}

export function heritage(project) {
  const [classes, interfaces] = [project.classes(), project.interfaces()].map((each) =>
    each.that(not(beNested())),
  )
  const idOf = ({ file, name }) => `${file.path}#${name}`
  const pairs = [...classes, ...interfaces].flatMap((base) => [
    ...[...classes.that(extend(base)), ...interfaces.that(extend(base))].map(
      (heir) => `${idOf(heir)} extends ${idOf(base)}`,
    ),
    ...[...classes.that(implement(base))].map((heir) => `${idOf(heir)} implements ${idOf(base)}`),
  ])
  return [...new Set(pairs)].sort()
}
