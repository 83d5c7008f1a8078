import type { Model } from '../../contract/model'
import { alleles } from './alleles/definition'
import { haplotypes } from './haplotypes/definition'
import { linkage } from './linkage/definition'

export const geneticsModels: Model[] = [alleles, linkage, haplotypes]
