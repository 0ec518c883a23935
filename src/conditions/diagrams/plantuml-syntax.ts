// The grammar of PlantUML component diagrams, as one RegExp for each kind of statement. Keywords ignore case.
const { raw } = String
const wholeLine = (source: string): RegExp => new RegExp(`^(?:${source})$`, 'iu')

const KEYWORD =
  'action|actor/?|agent|artifact|boundary|card|circle|cloud|collections|component|control|database|entity|file|folder|' +
  'frame|hexagon|interface|label|node|package|person|port(?:in|out)?|process|queue|rectangle|stack|storage|usecase/?'

const WORD = raw`[\p{L}\p{N}_]+(?:\.[\p{L}\p{N}_]+)*`
const QUOTED = '["“][^"“”]+["”]'
/** A component, an interface, a use case or an actor, by its brackets, or anything by its name. */
const NAME = raw`\[[^\[\]]+\]|(?:\(\)\s*)?(?:${QUOTED}|${WORD})|\([^()]+\)/?|:[^:]+:/?`
/** Stereotypes, tags, links and colours. */
const ANNOTATIONS = raw`(?:\s*(?:<<(?:(?!>>).)*>>+|\$[\w-]+\b|\[\[(?:(?!\]\]).)*\]\]|#[\w#/\\|;:.-]+(?![\w#])))*`
const TRAILING_COMMENT = raw`(?:\s+'.*)?`
const declared = (name: string): string =>
  raw`${ANNOTATIONS}\s*(?<first>${name})(?:${ANNOTATIONS}\s*\bas\b\s*(?<second>${name}))?${ANNOTATIONS}`
/** A package's name may contain a hyphen or a slash without quotes. */
const GROUP_NAME = raw`${NAME}|[\p{L}\p{N}_@][\p{L}\p{N}_@./-]*`

const STYLE = raw`\[[\w#=,; ]+\]`
const DIRECTION = raw`(?:left|right|up|down|le?|ri?|u|do?)(?=[-=.~[(0])`
const SHAFT = raw`[-=.~]+(?:${STYLE})?(?:${DIRECTION})?(?:\(?0\)?(?=[-=.~]))?(?:${STYLE})?[-=.~]*`
const TAIL = raw`<[<_]|<\|[|:]?|0\)|[<^*+#0@)]|\bo`
const HEAD = raw`[>_]>|[:|]?\|>|\(0|[>^*+#0@(]|o\b`

export const LINK = wholeLine(
  raw`(?<left>${NAME})\s*(?:${QUOTED}\s*)?(?<tail>${TAIL})?(?<shaft>${SHAFT})(?<head>${HEAD})?` +
    raw`\s*(?:${QUOTED}\s*)?(?<right>${NAME})${ANNOTATIONS}(?:\s*:.*|${TRAILING_COMMENT})`,
)
/** A declaration such as `component Cart` or `[Cart]`. A bare word declares nothing. */
export const ELEMENT = wholeLine(
  raw`(?!${WORD}$)(?:(?:${KEYWORD})(?![\p{L}\p{N}_]))?${declared(NAME)}${TRAILING_COMMENT}`,
)
export const GROUP = wholeLine(
  raw`(?:${KEYWORD}|together)(?![\p{L}\p{N}_])(?:${declared(GROUP_NAME)})?${ANNOTATIONS}\s*\{\s*(?<closed>\})?${TRAILING_COMMENT}`,
)
export const GROUP_END = wholeLine(raw`\}${TRAILING_COMMENT}`)
/** A declaration whose label may run over several lines, up to a closing `]` or `"`. */
export const ELEMENT_WITH_LONG_LABEL = wholeLine(
  raw`(?:${KEYWORD})\s+(?<id>${WORD})${ANNOTATIONS}\s*(?:(?<bracket>\[)|as\s*")(?<text>[^"]*)`,
)

/** A named note, which a link may point at. */
export const NOTE_NAME = new RegExp(raw`^note\s+(?:${QUOTED}\s+)?as\s+(${WORD})`, 'iu')
const NOTE_PLACE = raw`note\s+(?:(?:left|right|top|bottom)(?:\s+o[fn]\s+(?:${NAME}))?|o[fn]\s+link)${ANNOTATIONS}`
const ALIGNED = raw`(?:(?:left|right|center)\s*)?`

/** Text and styles over several lines: the line that opens them, and the one that closes them. */
export const MULTILINE_BLOCKS: readonly [RegExp, RegExp][] = [
  [wholeLine(raw`${NOTE_PLACE}|note\s+as\s+${WORD}${ANNOTATIONS}`), wholeLine(raw`end\s?note`)],
  [wholeLine(raw`${NOTE_PLACE}\s*\{|sprite\s.*\{`), wholeLine(raw`\}`)],
  [
    wholeLine(raw`title|caption|${ALIGNED}(?:header|footer)`),
    wholeLine(raw`end\s?(?:title|caption|header|footer)`),
  ],
  [wholeLine(raw`legend(?:\s+(?:top|bottom|left|right|center))*`), wholeLine(raw`end\s?legend`)],
  [wholeLine('<style>'), wholeLine('</style>')],
]

export const SKIN_BLOCK = wholeLine(raw`skinparam\b.*\{`)

/** Lines that change only how the diagram looks. */
export const DECORATION = wholeLine(
  [
    raw`${NOTE_PLACE}\s*:.*|note\s+${QUOTED}\s+as\s+${WORD}${ANNOTATIONS}`,
    raw`(?:title|caption|legend|mainframe|${ALIGNED}(?:header|footer))[\s:].*`,
    raw`(?:skinparam(?:locked)?|skin|scale|page|sprite|url\s+(?:of|for)|set\s+(?:namespace)?separator|!theme|!pragma|!option)\s.*`,
    raw`(?:left\s+to\s+right|top\s+to\s+bottom)\s+direction|allow_?mixing|rotate|remove\s+@unlinked|<style>.*</style>`,
    raw`(?:hide|show)\s+(?:.*\s)?(?:stereotypes?|circles?|members?|attributes?|fields?|methods?|description|footbox|@unlinked)`,
  ].join('|'),
)
