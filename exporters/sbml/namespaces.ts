export const SBML = "http://www.sbml.org/sbml/level3/version2/core";
export const GROUPS = "http://www.sbml.org/sbml/level3/version1/groups/version1";
export const POPCRN = "urn:popcrn";
