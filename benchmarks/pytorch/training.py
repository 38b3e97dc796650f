import torch
from torch import nn
from torch.utils.data import BatchSampler, DataLoader, RandomSampler, TensorDataset


def trainer(model, state):
    model.load_state_dict(state)
    optimizer = torch.optim.AdamW(model.parameters(), fused=True)

    def step(x, targets):
        optimizer.zero_grad()
        loss = nn.functional.cross_entropy(model(x), targets)
        loss.backward()
        optimizer.step()
        return loss.item()

    return step


def epoch(state, images, targets):
    step = trainer(nn.Sequential(nn.Flatten(), nn.Linear(784, 256), nn.ReLU(), nn.Linear(256, 10)), state)
    dataset = TensorDataset(images, targets)
    # Indexing by whole batches is faster than the default, which collates sample by sample.
    loader = DataLoader(dataset, batch_size=None, sampler=BatchSampler(RandomSampler(dataset), 128, drop_last=False))
    return lambda: sum(step(x / 255 - 0.5, y) for x, y in loader) / len(loader)
