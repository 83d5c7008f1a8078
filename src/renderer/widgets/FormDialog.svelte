<script lang="ts">
  import type { Snippet } from 'svelte'
  import { failureOf } from '../../engine'
  import Banner from './Banner.svelte'
  import Dialog from './Dialog.svelte'

  interface Props {
    title: string
    /** The words on the button. */
    action: string
    wide?: boolean
    /** The dialog closes when this succeeds, and shows why when it does not. */
    submit(): Promise<unknown>
    onclose(): void
    children: Snippet
  }

  const { title, action, wide, submit, onclose, children }: Props = $props()
  const id = $props.id()
  let problem = $state<string>()
  let working = $state(false)

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault()
    ;[working, problem] = [true, undefined]
    await submit().then(onclose, (error) => (problem = failureOf(error).message))
    working = false
  }
</script>

<Dialog {title} {wide} {onclose}>
  <form {id} {onsubmit}>{@render children()}</form>
  {#if problem}<Banner tone="warning" text={problem} />{/if}
  {#snippet buttons()}
    <button class="button" onclick={onclose}>Cancel</button>
    <button class="button primary" form={id} disabled={working}>{action}</button>
  {/snippet}
</Dialog>
