import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren } from 'preact';

interface Props {
  readonly icon: LucideIcon;
  readonly title: string;
  readonly children?: ComponentChildren;
}

export function EmptyState({ icon: Icon, title, children }: Props) {
  return (
    <div class="empty-state">
      <Icon />
      <h2>{title}</h2>
      {children}
    </div>
  );
}
