import { Component, startTransition, useCallback, useEffect, useState } from 'react';

export class Boundary extends Component {
  static getDerivedStateFromError = () => ({ failed: true });

  async componentDidMount() { // unguarded
    await fetch('/session');
  }
}

export function Editor({ text }) {
  useEffect(() => void JSON.parse(text)); // host-caught
  useEffect(
    () => // safe
      () => JSON.parse(text), // host-caught
  );
  startTransition(async () => JSON.parse(text)); // unguarded
  const [, setDraft] = useState();
  setDraft(() => JSON.parse(text)); // host-caught
  const save = useCallback(() => JSON.parse(text), [text]); // unguarded
  return (
    <form
      action={async () => JSON.parse(text)} // host-caught
      onBlur={save}
    />
  );
}
