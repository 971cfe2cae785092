import { useForm } from 'react-hook-form';

export function useSave() {
  return useForm().handleSubmit(async () => fetch('/')); // unguarded
}
