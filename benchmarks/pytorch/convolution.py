from formats import in_each_format
from torch.nn.functional import conv2d


def forward(x, weight, options):
    return in_each_format(lambda x, weight: lambda: conv2d(x, weight, **options), x, weight)
