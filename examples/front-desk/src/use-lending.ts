import { useMutation } from '@apollo/client/react';
import { useState } from 'react';
import { day } from './format';
import { CheckInDocument, CheckOutDocument } from './generated/operations';

export interface Notice {
  text: string;
  isRefusal: boolean;
}

export interface Lending {
  notice: Notice | undefined;
  isBusy: boolean;
  checkOut: (customerId: string, videoId: string) => void;
  checkIn: (rentalId: string) => void;
}

export function useLending(): Lending {
  const [notice, setNotice] = useState<Notice>();
  const refuse = (errors: { message: string }[]): void =>
    setNotice({ text: errors.map(({ message }) => message).join(' '), isRefusal: true });
  const onError = (error: Error): void => refuse([error]);

  const [checkOut, lending] = useMutation(CheckOutDocument, {
    onError,
    onCompleted({ checkOut: { rental, userErrors } }) {
      if (!rental) return refuse(userErrors);
      setNotice({ text: `${rental.video.title} is due ${day(rental.dueDate)}.`, isRefusal: false });
    },
  });
  const [checkIn, returning] = useMutation(CheckInDocument, {
    onError,
    onCompleted({ checkIn: { rental, copy, userErrors } }) {
      if (!rental) return refuse(userErrors);
      const next = copy?.status === 'ON_HOLD' ? ' Set it aside: someone is waiting.' : '';
      setNotice({ text: `${rental.video.title} is back.${next}`, isRefusal: false });
    },
  });

  // onError has already shown whatever rejects these.
  const shown = (): void => undefined;
  return {
    notice,
    isBusy: lending.loading || returning.loading,
    checkOut: (customerId, videoId) =>
      void checkOut({ variables: { customerId, videoId } }).catch(shown),
    checkIn: (rentalId) => void checkIn({ variables: { rentalId } }).catch(shown),
  };
}
