// Subjects make rules, and rules word their failures, yet imports point the other way. They meet here.
import type { RuleMaker } from './language/rules/contracts'
import { explainFailure } from './report/violations'
import { ruleMaker } from './language/rules/rule'

export const rules: RuleMaker = ruleMaker(explainFailure)
