const labelsOf = (locator) => locator.evaluateAll((elements) => elements.map((element) => element.ariaLabel));

export const slotGroups = (page) => labelsOf(page.getByRole('list', { name: 'Slot groups' }).getByRole('listitem'));
export const record = (page, name) =>
  page.getByRole('listbox', { name: 'Records' }).getByRole('option', { name, exact: true });
export const treePages = (page, index = 'PRIMARY') =>
  page.getByRole('listbox', { name: `Pages of ${index}` }).getByRole('option');
export const answers = (page) => page.getByRole('log', { name: 'Answers' });
