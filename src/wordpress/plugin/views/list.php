<?php
/**
 * The table of scenes.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

$scenes = Scene::all();
?>
<p><?php esc_html_e( 'A scene is an animation, a chart or a game. Once it is here, any author can place it with the Scene block or its shortcode.', 'worker-canvas' ); ?></p>
<table class="widefat striped">
	<thead>
		<tr>
			<th scope="col"><?php esc_html_e( 'Name', 'worker-canvas' ); ?></th>
			<th scope="col"><?php esc_html_e( 'Shortcode', 'worker-canvas' ); ?></th>
			<th scope="col"><?php esc_html_e( 'Files', 'worker-canvas' ); ?></th>
			<th scope="col"><?php esc_html_e( 'Actions', 'worker-canvas' ); ?></th>
		</tr>
	</thead>
	<tbody>
		<?php foreach ( $scenes as $listed ) : ?>
			<tr>
				<td><a class="row-title" href="<?php echo esc_url( Admin_Screen::url( $listed ) ); ?>"><?php echo esc_html( $listed->title ); ?></a></td>
				<td><code style="user-select: all"><?php echo esc_html( $listed->shortcode() ); ?></code></td>
				<?php if ( $listed->is_too_new() ) : ?>
					<td colspan="2"><?php esc_html_e( 'Update the plugin to use this scene.', 'worker-canvas' ); ?></td>
				<?php else : ?>
					<td><?php echo esc_html( $listed->summary() ); ?></td>
					<td>
						<a href="<?php echo esc_url( Admin_Screen::url( $listed ) ); ?>"><?php esc_html_e( 'Edit or replace', 'worker-canvas' ); ?></a> |
						<a class="button-link button-link-delete" data-deletes="<?php echo esc_attr( $listed->title ); ?>" href="<?php echo esc_url( Admin_Screen::delete_url( $listed ) ); ?>"><?php esc_html_e( 'Delete', 'worker-canvas' ); ?></a>
					</td>
				<?php endif; ?>
			</tr>
		<?php endforeach; ?>
		<?php if ( ! $scenes ) : ?>
			<tr><td colspan="4"><?php esc_html_e( 'No scenes yet.', 'worker-canvas' ); ?></td></tr>
		<?php endif; ?>
	</tbody>
</table>
