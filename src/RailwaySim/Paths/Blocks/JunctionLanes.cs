namespace RailwaySim.Paths.Blocks;

/// <summary>
/// Turns the rule of a junction into plain resources. The rule: trains that run between the same two rails may be in the junction
/// together if they are in different lanes, and no others may.
/// </summary>
/// <remarks>
/// The resources are the points of square grids whose side is a prime, and a train takes one straight line of points in each
/// grid. Its lane picks the line among parallels, which never meet. Its pair of rails picks the slope, one digit of the pair's
/// number for each grid, and two lines of different slopes always share a point.
/// </remarks>
internal readonly record struct JunctionLanes
{
    // More lanes than the largest of these share, which only makes their trains take turns.
    private static readonly int[] Primes = [2, 3, 5, 7];

    private readonly int side;
    private readonly int grids;

    public JunctionLanes(long pairsOfRails, int lanes)
    {
        side = lanes == 1 ? 1 : Primes.FirstOrDefault(prime => prime >= lanes, Primes[^1]);
        for (long told = 1; side > 1 && told < pairsOfRails; told *= side + 1)
        {
            grids++;
        }
    }

    public int ResourceCount => grids == 0 ? side : grids * side * side;

    /// <summary>The resources, counted from 0, of a train that starts in the junction and so shares it with none.</summary>
    public IEnumerable<int> All => Enumerable.Range(0, grids == 0 ? side : side * side);

    /// <summary>The resources, counted from 0, of a train that runs through.</summary>
    public IEnumerable<int> Of(long pairOfRails, int lane)
    {
        if (grids == 0)
        {
            yield return lane % side;
        }

        for (int grid = 0; grid < grids; grid++)
        {
            int slope = (int)(pairOfRails % (side + 1));
            pairOfRails /= side + 1;
            for (int along = 0; along < side; along++)
            {
                bool isUpright = slope == side;
                int column = isUpright ? lane % side : along;
                int row = isUpright ? along : ((slope * along) + lane) % side;
                yield return (((grid * side) + row) * side) + column;
            }
        }
    }
}
