// The tags of a bucket, or of an object if the target has a key.
import { ifAbsent, s3, s3Xml } from './s3.js';
import { children, text, toXml } from './xml.js';

const request = ({ bucket, key, version }) => ({ bucket, key, query: { tagging: '', versionId: version } });

export async function getTags(target) {
  const [set] = children(await s3Xml('GET', request(target)).catch(ifAbsent(null)), 'TagSet');
  return children(set, 'Tag').map((tag) => ({ Key: text(tag, 'Key'), Value: text(tag, 'Value') }));
}

export const putTags = (target, Tag) => s3('PUT', { ...request(target), body: toXml({ Tagging: { TagSet: { Tag } } }) });
