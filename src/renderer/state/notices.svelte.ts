import { failureOf } from '../../engine'

export interface Notice {
  tone: 'good' | 'note' | 'warning'
  text: string
}

/** Brief news at the foot of the window. Good news goes by itself; a failure stays until it is dismissed. */
class Notices {
  shown = $state.raw<Notice[]>([])

  tell(tone: Notice['tone'], text: string): void {
    const notice = { tone, text }
    this.shown = [...this.shown.filter((other) => other.tone !== 'good' && other.text !== text).slice(-2), notice]
    if (tone === 'good') setTimeout(() => this.dismiss(notice), 5000)
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice)
  }

  /** Runs what the user asked for, and shows why if it fails. */
  async attempt(work: () => unknown): Promise<void> {
    try {
      await work()
    } catch (error) {
      const { code, message } = failureOf(error)
      if (code !== 'cancelled') this.tell('warning', message)
    }
  }
}

export const notices = new Notices()
