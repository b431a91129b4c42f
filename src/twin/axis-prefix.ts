// The prefix that names an axis in signals and in changes of the world: `axis1.position`. Axis 0 needs none.

const PREFIXED = /^axis(\d+)\.(.+)$/i;

export function splitAxis(name: string): { axis: number; name: string } {
  const [, axis, rest] = PREFIXED.exec(name) ?? [];
  return rest === undefined ? { axis: 0, name } : { axis: Number(axis), name: rest };
}

export const withAxis = (axis: number, name: string): string => (axis === 0 ? name : `axis${axis}.${name}`);
