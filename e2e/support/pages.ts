const labelsOf = (locator) => locator.evaluateAll((elements) => elements.map((element) => element.ariaLabel));

export const slotGroups = (page) => labelsOf(page.getByRole('list', { name: 'Slot groups' }).getByRole('listitem'));
export const record = (page, name) =>
  page.getByRole('listbox', { name: 'Records' }).getByRole('option', { name, exact: true });
export const treePages = (page, index = 'PRIMARY') =>
  page.getByRole('listbox', { name: `Pages of ${index}` }).getByRole('option');
export const answers = (page) => page.getByRole('log', { name: 'Answers' });
export const shapes = (page, look) => page.getByRole('region', { name: 'Stage' }).locator(`[data-look="${look}"]`);

/** A shape's own box in the picture, without its outline and its text. */
export const boxOf = (shape) =>
  shape.evaluate((element) => {
    const [{ e: left, f: top }, { width, height }] = [
      element.transform.baseVal[0].matrix,
      element.querySelector('rect').getBBox(),
    ];
    return { left, top, width, height, right: left + width, bottom: top + height };
  });
