import { z } from 'zod'
import { number, optional, type Option } from '../../../options/option'

/** Below 1 the density is infinite on the boundary, so there is no posterior mode. */
export function dirichletOption(label: string, help: string): Option<number | undefined> {
  return optional(
    number({ label, help, section: 'prior' }, z.number().min(1).max(1e6), 'a number from 1 to 1,000,000', 'No prior'),
  )
}
