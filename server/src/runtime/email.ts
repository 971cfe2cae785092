import { createTransport } from 'nodemailer';
import type { Reporter } from './core';

/** Mails each report. Without an SMTP URL, such as smtps://user:password@host, and a recipient, there is no reporter. */
export function emailReporter(
  url: string | undefined = process.env['ERROR_SMTP_URL'],
  to: string | undefined = process.env['ERROR_EMAIL_TO'],
  from: string | undefined = process.env['ERROR_EMAIL_FROM'] ?? to,
): Reporter | undefined {
  if (!url || !to || !from) return undefined;
  return (report) => {
    // These end a stalled connection, which would otherwise keep the process alive for minutes.
    const limits = { connectionTimeout: 3000, greetingTimeout: 3000, socketTimeout: 3000 };
    const address = new URL(url);
    for (const [name, value] of Object.entries(limits)) address.searchParams.append(name, String(value));
    const subject = `Error report from ${report.app} ${report.appVersion}: ${report.where}`;
    return createTransport(address.href).sendMail({
      from,
      to,
      subject,
      text: JSON.stringify(report, null, 2),
    });
  };
}
