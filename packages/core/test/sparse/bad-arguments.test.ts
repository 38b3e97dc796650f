import { ones } from "@x/core";
import * as sparse from "@x/core/sparse";
import { testBadArguments } from "@x/test-support";
import { int32 } from "./twins.js";

const coordinates = () => int32([0, 0, 1, 1], [2, 2]);
const matrix = () => sparse.SparseMatrix.eye(2);
const map = () => new sparse.CoordinateMap(coordinates());
const sites = () => new sparse.SparseTensor(ones([2, 2]), coordinates());
const field = () => new sparse.TensorField(ones([2, 2]), coordinates());
const instances = [matrix, map, sites, field];

testBadArguments("core/src/sparse", sparse, { values: [coordinates, ...instances], instances });
