<script lang="ts">
  import type { Subject } from '../../protocol/requests'
  import { notices } from '../state/notices.svelte'
  import IconButton from '../widgets/IconButton.svelte'
  import { copyTable, targets } from './table-copying'

  const { subject, table, title }: { subject?: Subject; table: number; title: string } = $props()
  let open = $state(false)
</script>

<span
  class="row tool"
  role="group"
  onfocusout={(event) => (open &&= event.currentTarget.contains(event.relatedTarget as Node))}
>
  <IconButton icon="copy" label="Copy {title}" onclick={() => (open = !open)} />
  {#each open ? targets : [] as target (target)}
    <button class="button" onclick={() => notices.attempt(() => copyTable(subject, table, target))}>
      For {target[1]}
    </button>
  {/each}
</span>
