"""Runs PyTorch and notes each call and its results as steps of a recorded case."""

import json
import math
import random
import re
import sys
import warnings

import torch


def camel(name):
    return re.sub(r"(?<=[a-z\d])_([a-z])", lambda match: match[1].upper(), name)


def plain(value):
    if isinstance(value, float):
        return float(f"{value:.9g}") if math.isfinite(value) else json.dumps(value)
    return value


def weights(*shape, scale=1.0):
    """Random float64 values that need a gradient. Few digits keep the file small."""
    values = (torch.randn(shape, dtype=torch.float64) * scale).round(decimals=3)
    return values.requires_grad_()


class Case:
    def __init__(self, name):
        self.name, self.steps, self.bound, self.leaves = name, [], [], []

    def encode(self, value, bind=True):
        if bind:
            for index, known in enumerate(self.bound):
                if known is value and value is not None:
                    return {"$ref": f"v{index}"}
        if isinstance(value, torch.Tensor):
            data = [plain(item) for item in value.flatten().tolist()]
            encoded = {"$tensor": str(value.dtype)[6:], "shape": list(value.shape), "data": data}
            if not (bind and value.requires_grad):
                return encoded
            self.leaves.append(value)
            return self.encode(self.add({"value": {**encoded, "requiresGrad": True}}, value))
        if isinstance(value, (list, tuple)):
            return [self.encode(item, bind) for item in value]
        if isinstance(value, dict):
            return {key: self.encode(item, bind) for key, item in value.items()}
        if isinstance(value, float) and not math.isfinite(value):
            return {"$number": plain(value)}
        return str(value)[6:] if isinstance(value, torch.dtype) else value

    def add(self, step, result, check=False):
        expected = {"expect": self.encode(result, bind=False)} if check else {}
        self.steps.append({"let": f"v{len(self.bound)}", **step, **expected})
        self.bound.append(result)
        return result

    def run(self, step, function, args, options, check):
        trailing = [{camel(key): value for key, value in options.items()}] if options else []
        encoded = self.encode([*args, *trailing])
        return self.add({**step, "args": encoded}, function(*args, **options), check)

    def new(self, entry, kind, *args, **options):
        return self.run({"new": f"{entry}:{kind.__name__}"}, kind, args, options, False)

    def function(self, name, /, *args, **options):
        function = getattr(torch.nn.functional, name)
        return self.run({"call": f"nn/functional:{camel(name)}"}, function, args, options, True)

    def method(self, owner, name, /, *args, check=False, **options):
        step = {"on": self.encode(owner)["$ref"], "call": camel(name)}
        return self.run(step, getattr(owner, name), args, options, check)

    def get(self, owner, key, check=True):
        value = owner[key] if isinstance(key, int) else getattr(owner, key)
        return self.add({"on": self.encode(owner)["$ref"], "get": camel(str(key))}, value, check)

    def module(self, kind, *args, **options):
        """A float64 module with random parameters, whose gradients `differentiate` checks."""
        module = self.new("nn", kind, *args, dtype=torch.float64, **options)
        drawn = {key: weights(*value.shape, scale=0.5).detach() for key, value in module.named_parameters()}
        self.method(module, "load_state_dict", {**module.state_dict(), **drawn})
        self.leaves += [self.method(module, "get_parameter", key) for key in drawn]
        return module

    def differentiate(self, output):
        self.method(output, "backward", weights(*output.shape).detach())
        for leaf in self.leaves:
            self.get(leaf, "grad")

    def line(self):
        case = {"id": self.name, "source": f"torch {torch.__version__}", "tol": 1e-6, "steps": self.steps}
        return json.dumps(case, separators=(",", ":"))


def record_all(file, kinds):
    """Prints as many seeded cases of each kind as the command line asks for."""
    warnings.simplefilter("ignore")
    for record in kinds:
        for seed in range(int(sys.argv[1])):
            random.seed(seed)
            torch.manual_seed(seed)
            case = Case(f"{file}/{record.__name__}/{seed}")
            record(case)
            print(case.line())
