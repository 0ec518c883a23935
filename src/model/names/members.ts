import type { DeclarationModel } from '../declaration'
import { lineageOf } from './heritage'

/** Its own or inherited, and instance members first. What is not written out is asked of the type. */
export function membersNamed(holder: DeclarationModel, name: string): DeclarationModel[] {
  if (!holder.fact.shaped) {
    const part = holder.resolved().member(name)
    return part ? [holder.adopt(part.fact, () => holder.typed.member(name)!.typed)] : []
  }
  const own = ({ members }: DeclarationModel): DeclarationModel[] =>
    members.filter((member) => member.name === name)
  const inherited = (): DeclarationModel[] =>
    lineageOf(holder).extended.flatMap((base) => base.declarations.flatMap(own))
  const found = own(holder).length > 0 ? own(holder) : inherited().slice(0, 1)
  return found.sort((a, b) => Number(a.fact.static ?? false) - Number(b.fact.static ?? false))
}
