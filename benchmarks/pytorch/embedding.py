import torch


def sparse_step(weight, indices):
    table = torch.nn.Embedding.from_pretrained(weight, freeze=False, sparse=True)
    optimizer = torch.optim.SparseAdam(table.parameters())

    def step():
        optimizer.zero_grad()
        loss = table(indices).square().mean()
        loss.backward()
        optimizer.step()
        return loss.detach()

    return step
