import { type ComponentChildren, createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { type Address, parseAddress, printAddress } from './address.js';

interface Navigation {
  readonly address: Address;
  /** Changes made in a row with `typing` share one step of the browser's history. */
  readonly go: (change: Partial<Address>, options?: { readonly typing: boolean }) => void;
}

const NavigationContext = createContext<Navigation | undefined>(undefined);

export function NavigationProvider({ children }: { children: ComponentChildren }) {
  const [address, setAddress] = useState(() => parseAddress(location.search));
  const wasTyping = useRef(false);

  useEffect(() => {
    const follow = () => {
      wasTyping.current = false;
      setAddress(parseAddress(location.search));
    };
    addEventListener('popstate', follow);
    return () => removeEventListener('popstate', follow);
  }, []);

  const go: Navigation['go'] = (change, { typing } = { typing: false }) => {
    const next = { ...address, ...change };
    const url = printAddress(next);
    const replaces = url === printAddress(address) || (typing && wasTyping.current);
    wasTyping.current = typing;
    setAddress(next);
    history[replaces ? 'replaceState' : 'pushState'](null, '', url);
  };
  return <NavigationContext.Provider value={{ address, go }}>{children}</NavigationContext.Provider>;
}

export function useNavigation(): Navigation {
  const navigation = useContext(NavigationContext);
  if (!navigation) throw new Error('There is no NavigationProvider above this component.');
  return navigation;
}

interface LinkProps {
  readonly to: Partial<Address>;
  readonly class?: string;
  readonly label?: string;
  readonly isCurrent?: boolean;
  readonly children: ComponentChildren;
}

/** A real link, so that it can be copied or opened in a new tab. A plain click does not load the page again. */
export function Link({ to, class: className, label, isCurrent, children }: LinkProps) {
  const { address, go } = useNavigation();
  const follow = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(to);
  };
  return (
    <a
      href={printAddress({ ...address, ...to })}
      class={className}
      aria-label={label}
      aria-current={isCurrent || undefined}
      onClick={follow}
    >
      {children}
    </a>
  );
}
