import { KeyRound } from 'lucide-preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { EmptyState } from '../frame/empty-state.js';
import { connect } from './connect.js';
import { isKeyProblem } from './problem.js';
import { asError } from './use-answer.js';
import './key-form.css';

/** Gives `onKey` only a key that the server has taken. */
export function KeyForm({ onKey }: { onKey: (key: string, remember: boolean) => void }) {
  const input = useRef<HTMLInputElement>(null);
  const [remember, setRemember] = useState(false);
  const [refusal, setRefusal] = useState('');
  useEffect(() => input.current?.focus(), []);

  const submit = async (event: Event) => {
    event.preventDefault();
    const key = input.current?.value.trim() ?? '';
    try {
      await connect(key).indexes();
      onKey(key, remember);
    } catch (thrown) {
      setRefusal(isKeyProblem(thrown) ? 'The server does not know that key.' : asError(thrown).message);
      input.current?.select();
    }
  };
  return (
    <EmptyState icon={KeyRound} title="This server needs a key">
      <p>
        Give its <code>--read-key</code>, which is enough for this page, or its <code>--api-key</code>.
      </p>
      <form class="key-form" onSubmit={(event) => void submit(event)}>
        <input
          ref={input}
          type="password"
          aria-label="Key"
          placeholder="Key"
          autocomplete="current-password"
          required
          aria-invalid={refusal !== ''}
        />
        <button class="button primary">Continue</button>
        {refusal && <p role="alert">{refusal}</p>}
        <label>
          <input type="checkbox" checked={remember} onChange={() => setRemember(!remember)} />
          Remember it on this device
        </label>
      </form>
    </EmptyState>
  );
}
