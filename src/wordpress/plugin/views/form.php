<?php
/**
 * The form that adds a scene, or replaces one.
 *
 * @package WorkerCanvas
 * @var Scene|null $scene The scene that is being edited.
 * @var Submission $form  What the fields hold.
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

$limits = sprintf(
	/* translators: 1 and 3: sizes, such as 2 MB, 2: a number. */
	__( 'A .js file, an .html file, or a .zip of a folder, of up to %1$s. A zip may hold %2$s files and %3$s when unpacked.', 'worker-canvas' ),
	size_format( min( wp_max_upload_size(), File_Rules::MAX_BYTES ) ),
	number_format_i18n( File_Rules::MAX_FILES ),
	size_format( File_Rules::MAX_BYTES )
);
?>
<form id="worker-canvas-form" method="post" enctype="multipart/form-data" action="<?php echo esc_url( Admin_Screen::url( $scene ) ); ?>">
	<?php wp_nonce_field( Admin_Screen::nonce_action( 'save', $scene->name ?? '' ) ); ?>
	<h2><?php echo esc_html( $scene ? __( 'Replace this scene', 'worker-canvas' ) : __( 'Add a scene', 'worker-canvas' ) ); ?></h2>
	<table class="form-table" role="presentation">
		<?php if ( ! $scene ) : ?>
			<tr>
				<th scope="row"><label for="worker-canvas-title"><?php esc_html_e( 'Name', 'worker-canvas' ); ?></label></th>
				<td><input id="worker-canvas-title" name="title" type="text" class="regular-text" maxlength="60" value="<?php echo esc_attr( $form->title ); ?>"></td>
			</tr>
		<?php endif; ?>
		<tr>
			<th scope="row"><label for="worker-canvas-code"><?php esc_html_e( 'Code', 'worker-canvas' ); ?></label></th>
			<td>
				<?php // A browser drops the first line break of a textarea, which must not be the code's own. ?>
				<textarea id="worker-canvas-code" name="code" rows="10" class="large-text code" dir="ltr" spellcheck="false"><?php echo esc_textarea( "\n$form->code" ); ?></textarea>
				<p class="description"><?php esc_html_e( 'A scene’s JavaScript, or a whole HTML page. It runs as part of this site, so add only code that you trust.', 'worker-canvas' ); ?></p>
			</td>
		</tr>
		<tr>
			<th scope="row"><label for="worker-canvas-file"><?php esc_html_e( 'Or a file', 'worker-canvas' ); ?></label></th>
			<td>
				<input id="worker-canvas-file" name="file" type="file" accept=".js,.mjs,.html,.htm,.zip">
				<p class="description"><?php echo esc_html( $limits ); ?></p>
				<details>
					<summary><?php esc_html_e( 'Kinds of file that a zip may hold', 'worker-canvas' ); ?></summary>
					<p class="description"><?php echo esc_html( implode( ', ', File_Rules::extensions() ) ); ?></p>
				</details>
			</td>
		</tr>
		<tr>
			<th scope="row"><label for="worker-canvas-entry"><?php esc_html_e( 'Starting file', 'worker-canvas' ); ?></label></th>
			<td>
				<input id="worker-canvas-entry" name="entry" type="text" class="regular-text code" value="<?php echo esc_attr( $form->entry ); ?>">
				<p class="description"><?php esc_html_e( 'Only for a zip that has no index.html or scene.js.', 'worker-canvas' ); ?></p>
			</td>
		</tr>
		<tr>
			<th scope="row"><?php esc_html_e( 'Libraries', 'worker-canvas' ); ?></th>
			<td>
				<label>
					<input name="dom_shim" type="checkbox" <?php checked( $form->dom_shim ); ?>>
					<?php esc_html_e( 'Give the script a window and a document (dom-shim). An HTML page always has them.', 'worker-canvas' ); ?>
				</label>
			</td>
		</tr>
	</table>
	<p class="submit">
		<?php submit_button( $scene ? __( 'Save scene', 'worker-canvas' ) : __( 'Add scene', 'worker-canvas' ), 'primary', 'submit', false ); ?>
		<?php if ( $scene ) : ?>
			<a class="button button-link-delete" data-deletes="<?php echo esc_attr( $scene->title ); ?>" href="<?php echo esc_url( Admin_Screen::delete_url( $scene ) ); ?>"><?php esc_html_e( 'Delete', 'worker-canvas' ); ?></a>
		<?php endif; ?>
	</p>
</form>
