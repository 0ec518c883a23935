// The statements of a PlantUML component diagram. Keywords may be in any case.
const { raw } = String
const whole = (source: string): RegExp => new RegExp(`^(?:${source})$`, 'iu')

const KEYWORD =
  'action|actor/?|agent|artifact|boundary|card|circle|cloud|collections|component|control|database|entity|file|folder|' +
  'frame|hexagon|interface|label|node|package|person|port(?:in|out)?|process|queue|rectangle|stack|storage|usecase/?'

const WORD = raw`[\p{L}\p{N}_]+(?:\.[\p{L}\p{N}_]+)*`
const QUOTED = '["“][^"“”]+["”]'
/** A component, an interface, a use case or an actor, by its brackets, or anything by its name. */
const NAME = raw`\[[^\[\]]+\]|(?:\(\)\s*)?(?:${QUOTED}|${WORD})|\([^()]+\)/?|:[^:]+:/?`
/** Stereotypes, tags, links and colours. */
const TRIM = raw`(?:\s*(?:<<(?:(?!>>).)*>>+|\$[\w-]+\b|\[\[(?:(?!\]\]).)*\]\]|#[\w#/\\|;:.-]+(?![\w#])))*`
const REMARK = raw`(?:\s+'.*)?`
const declared = (name: string): string =>
  raw`${TRIM}\s*(?<first>${name})(?:${TRIM}\s*\bas\b\s*(?<second>${name}))?${TRIM}`
/** That of a package needs no quotes for a hyphen or a slash. */
const GROUP_NAME = raw`${NAME}|[\p{L}\p{N}_@][\p{L}\p{N}_@./-]*`

const STYLE = raw`\[[\w#=,; ]+\]`
const TURN = raw`(?:left|right|up|down|le?|ri?|u|do?)(?=[-=.~[(0])`
const SHAFT = raw`[-=.~]+(?:${STYLE})?(?:${TURN})?(?:\(?0\)?(?=[-=.~]))?(?:${STYLE})?[-=.~]*`
const TAIL = raw`<[<_]|<\|[|:]?|0\)|[<^*+#0@)]|\bo`
const HEAD = raw`[>_]>|[:|]?\|>|\(0|[>^*+#0@(]|o\b`

export const LINK = whole(
  raw`(?<left>${NAME})\s*(?:${QUOTED}\s*)?(?<tail>${TAIL})?(?<shaft>${SHAFT})(?<head>${HEAD})?` +
    raw`\s*(?:${QUOTED}\s*)?(?<right>${NAME})${TRIM}(?:\s*:.*|${REMARK})`,
)
/** A word on its own declares nothing. */
export const ELEMENT = whole(raw`(?!${WORD}$)(?:(?:${KEYWORD})(?![\p{L}\p{N}_]))?${declared(NAME)}${REMARK}`)
export const GROUP = whole(
  raw`(?:${KEYWORD}|together)(?![\p{L}\p{N}_])(?:${declared(GROUP_NAME)})?${TRIM}\s*\{\s*(?<closed>\})?${REMARK}`,
)
export const GROUP_END = whole(raw`\}${REMARK}`)
/** Its label follows, up to a line that ends in the closing mark. */
export const DESCRIBED = whole(
  raw`(?:${KEYWORD})\s+(?<id>${WORD})${TRIM}\s*(?:(?<bracket>\[)|as\s*")(?<text>[^"]*)`,
)

/** A note's name may be the end of a link. */
export const NOTE_NAME = new RegExp(raw`^note\s+(?:${QUOTED}\s+)?as\s+(${WORD})`, 'iu')
const NOTE_PLACE = raw`note\s+(?:(?:left|right|top|bottom)(?:\s+o[fn]\s+(?:${NAME}))?|o[fn]\s+link)${TRIM}`
const ALIGNED = raw`(?:(?:left|right|center)\s*)?`

/** Text and styles over several lines: the line that opens them, and the one that closes them. */
export const PASSAGES: readonly [RegExp, RegExp][] = [
  [whole(raw`${NOTE_PLACE}|note\s+as\s+${WORD}${TRIM}`), whole(raw`end\s?note`)],
  [whole(raw`${NOTE_PLACE}\s*\{|sprite\s.*\{`), whole(raw`\}`)],
  [whole(raw`title|caption|${ALIGNED}(?:header|footer)`), whole(raw`end\s?(?:title|caption|header|footer)`)],
  [whole(raw`legend(?:\s+(?:top|bottom|left|right|center))*`), whole(raw`end\s?legend`)],
  [whole('<style>'), whole('</style>')],
]

export const SKIN_BLOCK = whole(raw`skinparam\b.*\{`)

/** Lines that change only how the diagram looks. */
export const DECORATION = whole(
  [
    raw`${NOTE_PLACE}\s*:.*|note\s+${QUOTED}\s+as\s+${WORD}${TRIM}`,
    raw`(?:title|caption|legend|mainframe|${ALIGNED}(?:header|footer))[\s:].*`,
    raw`(?:skinparam(?:locked)?|skin|scale|page|sprite|url\s+(?:of|for)|set\s+(?:namespace)?separator|!theme|!pragma|!option)\s.*`,
    raw`(?:left\s+to\s+right|top\s+to\s+bottom)\s+direction|allow_?mixing|rotate|remove\s+@unlinked|<style>.*</style>`,
    raw`(?:hide|show)\s+(?:.*\s)?(?:stereotypes?|circles?|members?|attributes?|fields?|methods?|description|footbox|@unlinked)`,
  ].join('|'),
)
