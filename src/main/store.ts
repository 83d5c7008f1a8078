import { randomUUID } from 'node:crypto'
import { basename } from 'node:path'
import { Refusal } from '../engine'
import type { Location, Source } from '../protocol/replies'
import type { ReportReference } from '../protocol/requests'
import type { FileContent } from './utility/jobs'
import type { StoredReport } from './utility/rendering'

export interface StoredFile extends FileContent {
  /** Where it was read from, if it is a file of the user's. */
  path?: string
}

function found<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Refusal('gone', 'That is no longer part of the project.')
  return value
}

/** The bulky parts of the project, which outlive the engine's process: files as they were read, and results as JSON. */
export class Store {
  private readonly files = new Map<string, StoredFile>()
  private readonly results = new Map<string, Uint8Array>()
  private readonly paths = new Map<string, string>()

  addFile(file: StoredFile): Source {
    const id = randomUUID()
    this.files.set(id, file)
    return { id, name: file.name, reloadable: file.path !== undefined }
  }

  file(id: string): StoredFile {
    return found(this.files.get(id))
  }

  forgetFile(id: string): void {
    this.files.delete(id)
  }

  addResult(json: Uint8Array): string {
    const id = randomUUID()
    this.results.set(id, json)
    return id
  }

  result(id: string): Uint8Array {
    return found(this.results.get(id))
  }

  forgetResult(id: string): void {
    this.results.delete(id)
  }

  reports(references: ReportReference[]): StoredReport[] {
    return references.map((reference) => ({ ...reference, json: this.result(reference.result) }))
  }

  locate(path: string): Location {
    const id = randomUUID()
    this.paths.set(id, path)
    return { id, name: basename(path) }
  }

  pathOf(location: string): string {
    return found(this.paths.get(location))
  }
}
