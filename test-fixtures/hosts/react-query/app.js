import { useMutation } from '@tanstack/react-query';

export function useSave() {
  const { mutate } = useMutation({ onSuccess: async () => fetch('/') });
  return () => mutate(1, { onSuccess: async () => fetch('/') }); // unguarded
}
